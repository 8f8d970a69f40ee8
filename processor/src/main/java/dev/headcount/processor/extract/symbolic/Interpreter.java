package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.spec.Limit;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.declare.FieldDeclarations;
import dev.headcount.processor.extract.declare.Layouts;
import dev.headcount.processor.extract.source.Errors;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * Runs code symbolically. It holds the running state, which changes only through the operations
 * here and in {@link ControlFlow}; what each construct does with them is decided elsewhere.
 */
public final class Interpreter {

  /**
   * What some code computes, which means something only where it does not throw.
   *
   * @param mayThrowWhen when it throws in some orders of a collection, and gives the value in the
   *     others
   */
  public record Computed(Value value, Term throwsWhen, Term mayThrowWhen) {}

  private record Exceptions(List<Term> certain, List<Term> possible) {}

  /** Leaves an expression when all its paths have thrown. */
  private static final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1;

    Thrown() {
      super(null, null, false, false);
    }
  }

  public final Program program;
  public final Errors errors;
  public final Value.Protocol protocol;

  /** The protocol's annotated fields. */
  public final Map<VariableElement, Location> declared;

  public final Layouts layouts;
  public final ControlFlow flow = new ControlFlow(this);
  public final Heap heap = new Heap(this);
  public final Leaves leaves = new Leaves(this);
  public final Equality equality = new Equality(this);
  public final Contents contents = new Contents(this);
  public final Evaluations evaluated = new Evaluations(this);
  private final int lessonsAtStart;

  private final CallStack stack = new CallStack();
  private final List<Value.GroupRef> groups = new ArrayList<>();
  private final Set<Term> refusedConditions = new HashSet<>();

  /** Null where no path gets to, such as after a {@code return}. */
  private @Nullable State state = State.EMPTY;

  private Frame frame;
  private Context context = Context.of(Context.Mode.CONSTANT);
  private @Nullable TransitionBuilder transition;

  /** Where code that only computes a value notes when it throws. */
  private @Nullable Exceptions exceptions;

  private int evaluations;
  private int nesting;

  public Interpreter(Program program, Errors errors, TypeElement type, Layouts layouts) {
    this.layouts = layouts;
    this.lessonsAtStart = layouts.lessons();
    this.program = program;
    this.errors = errors;
    this.protocol = new Value.Protocol(type);
    this.declared =
        Collections.unmodifiableMap(
            new FieldDeclarations(program, errors, layouts).ofProtocol(type));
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

  @Nullable State stateIfLive() {
    return state;
  }

  /** Goes on with other paths, or with none. */
  void moveTo(@Nullable State next) {
    state = next;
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

  /** The groups whose members have a type. */
  public List<Value.GroupRef> groupsOf(TypeElement type) {
    return groups.stream()
        .filter(
            group ->
                group.process().filter(process -> program.isSubclass(process, type)).isPresent())
        .toList();
  }

  /** Whether the types have changed under this reading, so that it will be repeated. */
  public boolean isLearning() {
    return layouts.lessons() > lessonsAtStart;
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

  void store(Value object, VariableElement field, Value value) {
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
    evaluated.clear();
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
          orThrown(
              () -> {
                code.run();
                return Value.Absent.VOID;
              });
          // If every path has thrown, none gets past the assumptions, so any state will do.
          return state == null ? from : state;
        });
  }

  /**
   * Reads code that only computes a value, on all paths of a given state. The running state stays
   * as it is.
   */
  public Computed aside(Context inner, State from, Supplier<Value> reading) {
    Exceptions outer = exceptions;
    Exceptions own = new Exceptions(new ArrayList<>(), new ArrayList<>());
    exceptions = own;
    try {
      return new Computed(
          within(inner, from.withPath(List.of()), () -> orThrown(reading)),
          or(own.certain()),
          or(own.possible()));
    } finally {
      exceptions = outer;
    }
  }

  /**
   * Notes that the JVM throws here under a condition. The paths on which it does end, unless they
   * may also go on.
   */
  private void fail(Term condition, TreePath at, boolean mayGoOn) {
    Term fails = condition == FALSE ? FALSE : and(live().condition(), condition);
    if (!transition().isPossible(fails)) {
      return;
    }
    if (exceptions != null) {
      (mayGoOn ? exceptions.possible() : exceptions.certain()).add(fails);
    } else if (context.mode() == Context.Mode.TRANSITION) {
      transition()
          .breach(
              fails,
              new Site(
                  program.binaryName(frame.owner()),
                  Property.ASSERTIONS,
                  Program.fileName(at),
                  program.line(at)),
              context.self(),
              evaluated.ofFailure());
      if (mayGoOn) {
        transition().noteOrder();
      } else {
        transition().assume(not(fails));
      }
    } else if (transition().isPossibleAtSizes(fails, groups)) {
      throw mayThrowAtStart();
    }
  }

  public void fail(Term condition, TreePath at) {
    fail(condition, at, false);
  }

  /** Notes that the JVM throws in some orders of a collection, and goes on in the others. */
  public void failInSomeOrder(Term condition, TreePath at) {
    fail(condition, at, true);
  }

  public static Refusal mayThrowAtStart() {
    return new Refusal(
        Tag.INITIALIZER,
        "This may throw before the first step, when there is no run to show for it. Rule the case"
            + " out with an if or an assume.");
  }

  /** Ends all paths that get here with an exception. Throw what this gives. */
  public RuntimeException abort(TreePath at) {
    fail(TRUE, at);
    state = null;
    return new Thrown();
  }

  /** The value on the paths where it passes a test. On the others the JVM throws. */
  public Value require(Value value, Predicate<Value> test, TreePath at) {
    if (value.alternatives().allMatch(test)) {
      return value;
    }
    Value rest = value.narrowed(test).orElseThrow(() -> abort(at));
    fail(value.when(plain -> bool(!test.test(plain))), at);
    return rest;
  }

  public Value nonNull(Value value, TreePath at) {
    return require(value, plain -> plain != Value.Plain.NULL, at);
  }

  /** The value of an expression that has been read, unless all its paths have thrown. */
  public Value unlessThrown(Value value) {
    if (state == null) {
      throw new Thrown();
    }
    return value;
  }

  Value orThrown(Supplier<Value> reading) {
    try {
      return reading.get();
    } catch (Thrown e) {
      state = null;
      return Value.Absent.VOID;
    }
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
      Value result = unlessThrown(body.get());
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
}
