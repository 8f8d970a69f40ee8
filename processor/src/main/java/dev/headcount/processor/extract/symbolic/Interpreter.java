package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.processor.diagnostic.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Errors;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * Runs code symbolically, joining states where paths meet. It holds the running state, which
 * changes only through the operations here; what each construct does with them is decided
 * elsewhere.
 */
public final class Interpreter {
  /** The kinds of jump. */
  public enum Jump {
    RETURN,
    BREAK,
    CONTINUE,
    YIELD
  }

  /** Where the jumps of one kind that name a tree go. */
  private static final class Target {
    final Jump jump;
    final TreePath construct;
    final JoinPoint joinPoint = new JoinPoint();
    int arrivals;

    Target(Jump jump, TreePath construct) {
      this.jump = jump;
      this.construct = construct;
    }
  }

  public final Program program;
  public final Errors errors;
  public final Value.Protocol protocol;

  /** The protocol's annotated fields. */
  public final Map<VariableElement, Field> declared;

  private final CallStack stack = new CallStack();
  private final Deque<Target> targets = new ArrayDeque<>();
  private final List<Value.GroupRef> groups = new ArrayList<>();
  private final Set<Term> refusedConditions = new HashSet<>();

  /** Null where no path gets to, such as after a {@code return}. */
  private @Nullable State state = State.EMPTY;

  private Frame frame;
  private Context context = Context.of(Context.Mode.CONSTANT);
  private @Nullable TransitionBuilder transition;
  private int evaluations;
  private int nesting;

  public Interpreter(
      Program program, Errors errors, TypeElement type, Map<VariableElement, Field> declared) {
    this.program = program;
    this.errors = errors;
    this.protocol = new Value.Protocol(type);
    this.declared = Collections.unmodifiableMap(declared);
    this.frame = new Frame(type, protocol);
  }

  /** Whether some path gets here. */
  public boolean isLive() {
    return state != null;
  }

  /** The state, at a place that javac's rules make reachable. */
  public State live() {
    if (state == null) {
      throw new Refusal.BrokenJava();
    }
    return state;
  }

  public Frame frame() {
    return frame;
  }

  public Context context() {
    return context;
  }

  /** The transition being read. */
  public TransitionBuilder transition() {
    return requireNonNull(transition);
  }

  /** The groups so far, in the order of their creation. */
  public List<Value.GroupRef> groups() {
    return Collections.unmodifiableList(groups);
  }

  public Value.GroupRef createGroup(Value factory, TreePath creation) {
    Value.GroupRef group = new Value.GroupRef(factory, creation);
    groups.add(group);
    return group;
  }

  /** Gives a local a value, or takes it away. */
  public void assign(Element local, @Nullable Value value) {
    state = live().withLocal(local, value);
  }

  public void store(Value object, VariableElement field, Value value) {
    state = live().withField(object, field, value);
  }

  /** Notes that the running step of a round may have written a field. */
  public void noteWritten(VariableElement field) {
    state = live().withWritten(field);
  }

  /**
   * Reads a method of the protocol, or its initializers, from a state; gives the state at the end.
   */
  public State run(TransitionBuilder transition, Context.Mode mode, State from, Runnable code) {
    this.transition = transition;
    return apart(Context.of(mode), from, code);
  }

  /**
   * Runs code from a given state, and gives the state at its end. The running state stays as it is.
   */
  public State apart(Context inner, State from, Runnable code) {
    return within(
        inner,
        from,
        () -> {
          code.run();
          return live();
        });
  }

  /**
   * Reads code that only computes a value, on all paths of a given state. The running state stays
   * as it is.
   */
  public Value aside(Context inner, State from, Supplier<Value> reading) {
    return within(inner, from.withPath(List.of()), reading);
  }

  private <T> T within(Context inner, State from, Supplier<T> reading) {
    State before = state;
    Context outer = context;
    state = from;
    context = inner;
    try {
      return reading.get();
    } finally {
      state = before;
      context = outer;
    }
  }

  /**
   * Runs the body of a method, a lambda or an initializer with locals of its own.
   *
   * @param callee what tells a call from a recursive one
   */
  public Value enter(
      Object callee, TreePath site, Frame inner, Map<Element, Value> locals, Supplier<Value> body) {
    State caller = live();
    Frame outer = frame;
    stack.push(callee, site);
    frame = inner;
    state = caller.withLocals(locals);
    try {
      Value result = body.get();
      state = live().withLocals(caller.locals());
      return result;
    } finally {
      frame = outer;
      stack.pop();
    }
  }

  public boolean isRunning(Object callee) {
    return stack.contains(callee);
  }

  /** Reads a construct. If it is refused, the error stands on it, and reading goes on. */
  public Value attempt(TreePath path, Supplier<Value> reading) {
    State before = state;
    try {
      countEvaluation();
      Limit.NESTING.check(++nesting);
      return reading.get();
    } catch (Refusal refusal) {
      if (!refusal.isFollowUp()) {
        report(path, refusal.tag, requireNonNull(refusal.getMessage()));
      }
    } catch (ArithmeticException e) {
      report(
          path,
          Tag.OVERFLOW,
          "A factor or constant here is too large to represent. Use smaller numbers.");
    } catch (Limit.Exceeded e) {
      report(path, Tag.LIMIT, requireNonNull(e.getMessage()));
      throw new Refusal.Abandoned();
    } finally {
      nesting--;
    }
    state = before;
    return refused();
  }

  public void countEvaluation() {
    Limit.EVALUATIONS.check(++evaluations);
  }

  private void report(TreePath path, Tag tag, String message) {
    errors.add(path, tag, message + stack.describe(program));
  }

  /** The stand-in for a value. */
  public Value refused() {
    return errors.standIn(Value.Absent.REFUSED);
  }

  /** A value's term, or a stand-in if the value was refused. */
  public Term termOr(Value value, Term substitute) {
    return value instanceof Value.Scalar || value instanceof Value.EnumValue
        ? value.term()
        : errors.standIn(substitute);
  }

  /**
   * The stand-in for a condition: an unknown flag, so that the errors in both branches are found.
   */
  public Term refusedCondition() {
    Term flag = Term.flag("refused#" + refusedConditions.size());
    refusedConditions.add(flag);
    return errors.standIn(flag);
  }

  public boolean isRefused(Term condition) {
    return refusedConditions.contains(condition);
  }

  /** Runs two alternatives, each on its own paths, and joins them. */
  public Value branch(Term condition, Supplier<Value> then, Supplier<Value> otherwise) {
    if (condition.isLiteral()) {
      return (condition == TRUE ? then : otherwise).get();
    }
    State before = live();
    int jumps = jumpsUnderWay();
    state = before.given(condition);
    Value first = then.get();
    State afterFirst = state;
    state = before.given(not(condition));
    Value second = otherwise.get();
    JoinPoint end = new JoinPoint();
    end.arrive(state, second);
    end.arrive(afterFirst, first);
    return resume(end, before, jumps);
  }

  /**
   * Runs cases in turn. Each is entered under its condition, and by what falls through from the one
   * before.
   */
  public void fallThrough(List<Term> conditions, IntConsumer runCase) {
    State entry = live();
    state = null;
    for (int i = 0; i < conditions.size(); i++) {
      JoinPoint start = new JoinPoint();
      start.arrive(state, Value.Absent.VOID);
      start.arrive(
          conditions.get(i) == FALSE ? null : entry.given(conditions.get(i)), Value.Absent.VOID);
      state = start.state();
      runCase.accept(i);
    }
  }

  /** Applies a function to each alternative of a value. */
  public Value forEachCase(Value value, UnaryOperator<Value> function) {
    if (value instanceof Value.Either either) {
      countEvaluation();
      return branch(
          either.condition(),
          () -> forEachCase(either.then(), function),
          () -> forEachCase(either.otherwise(), function));
    }
    if (value instanceof Value.Absent) {
      throw value.unusable();
    }
    return function.apply(value);
  }

  /** Applies a function to each number that an int or an ordinal with a finite range can be. */
  public Value forEachValue(Term term, IntFunction<Value> function) {
    State before = live();
    JoinPoint end = new JoinPoint();
    for (long value = term.max(); value >= term.min(); value--) {
      Term is = term.is(value);
      if (is != FALSE) {
        state = before.given(is);
        Value result = function.apply((int) value);
        end.arrive(state, result);
      }
    }
    return resume(end, before, jumpsUnderWay());
  }

  /** Runs a construct, and joins its normal end with the jumps to it. */
  public Value catching(Jump jump, TreePath construct, Supplier<Value> run) {
    State entry = live();
    int jumps = jumpsUnderWay();
    Target target = new Target(jump, construct);
    targets.push(target);
    try {
      Value last = run.get();
      target.joinPoint.arrive(state, last);
    } finally {
      targets.pop();
    }
    return resume(target.joinPoint, entry, jumps);
  }

  /**
   * Carries the state to the end of the innermost construct that catches this kind of jump and
   * passes a test.
   */
  public void jump(Jump jump, Predicate<TreePath> isTarget, Value value) {
    Target target =
        targets.stream()
            .filter(candidate -> candidate.jump == jump && isTarget.test(candidate.construct))
            .findFirst()
            .orElseThrow(Refusal.BrokenJava::new);
    target.joinPoint.arrive(live(), value);
    target.arrivals++;
    state = null;
  }

  /** Whether some path has jumped to the end of the innermost construct that catches jumps. */
  public boolean hasJumpedOut() {
    return requireNonNull(targets.peek()).arrivals > 0;
  }

  /** How many jumps have been taken whose join point has not been reached. */
  private int jumpsUnderWay() {
    return targets.stream().mapToInt(target -> target.arrivals).sum();
  }

  /**
   * Goes on from a join point. If no jump has left the construct, all paths that entered it are
   * here again.
   */
  private Value resume(JoinPoint end, State entry, int jumpsAtEntry) {
    State joined = end.state();
    state =
        joined != null && jumpsUnderWay() == jumpsAtEntry ? joined.withPath(entry.path()) : joined;
    return end.value();
  }
}
