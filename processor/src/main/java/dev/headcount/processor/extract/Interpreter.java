package dev.headcount.processor.extract;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.processor.diagnostic.Limit;
import dev.headcount.processor.diagnostic.Tag;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/**
 * Runs Java symbolically, joining states where paths meet. This class holds the running state and
 * reports errors; the classes that it creates each give the meaning of one family of constructs.
 */
final class Interpreter {
  /** A method or lambda that is running, with the call that led there. */
  record Call(Object callee, TreePath site) {}

  final Program program;
  final Errors errors;
  final Value.Protocol protocol;
  final Expressions expressions = new Expressions(this);
  final Names names = new Names(this);
  final Statements statements = new Statements(this);
  final Calls calls = new Calls(this);
  final Casts casts = new Casts(this);
  final Library library = new Library(this);
  final Groups groups = new Groups(this);
  final History history = new History(this);
  final FieldAccess fields = new FieldAccess(this);
  final Constants constants;
  final Deque<Call> stack = new ArrayDeque<>();

  /** The protocol's annotated fields. */
  final Map<VariableElement, Field> declared = new LinkedHashMap<>();

  /** The last value of each tree that is a key. */
  final Map<Tree, Value> watched = new HashMap<>();

  /** Null where no path gets to, such as after a {@code return}. */
  @Nullable State state = State.EMPTY;

  Frame frame;
  Context context = Context.of(Context.Mode.CONSTANT);
  Recording recording;
  boolean sawAssert;
  private final Set<Term> refusedConditions = new HashSet<>();
  private int evaluations;
  private int nesting;

  Interpreter(Program program, Errors errors, TypeElement type) {
    this.program = program;
    this.errors = errors;
    this.constants = new Constants(this);
    this.protocol = new Value.Protocol(type);
    this.frame = new Frame(type, protocol);
    this.recording = new Recording("start", program.site(type), List.of());
  }

  /** Starts on a method of the protocol. */
  void begin(Recording fresh, Context.Mode mode, State from) {
    recording = fresh;
    context = Context.of(mode);
    state = from;
    groups.actors.clear();
    fields.arrayReads.clear();
  }

  /** Runs a method of the protocol, which is the one that overrides last. */
  Value call(ExecutableElement method, List<Value> arguments) {
    TreePath declaration = program.declaration(method).orElseThrow();
    return attempt(
        declaration, () -> calls.invoke(method, protocol, false, arguments, declaration));
  }

  /** The state, at a place that javac's rules make reachable. */
  State live() {
    if (state == null) {
      throw new Refusal.BrokenJava();
    }
    return state;
  }

  Value evaluate(TreePath parent, Tree expression) {
    TreePath path = Program.child(parent, expression);
    Value value = attempt(path, () -> casts.implicit(expressions.evaluate(path), path));
    watched.replace(expression, value);
    return value;
  }

  /**
   * A condition. A refused one is an unknown flag, so that the errors in both branches are found.
   */
  Term condition(TreePath parent, Tree expression) {
    Value value = evaluate(parent, expression);
    Value checked =
        attempt(Program.child(parent, expression), () -> new Value.Scalar(value.term()));
    return checked == Value.Absent.REFUSED ? refusedCondition() : checked.term();
  }

  /** The stand-in for a value. */
  Value refused() {
    return errors.standIn(Value.Absent.REFUSED);
  }

  /** A value's term, or a stand-in if the value was refused. */
  Term termOr(Value value, Term substitute) {
    return value instanceof Value.Scalar || value instanceof Value.EnumValue
        ? value.term()
        : errors.standIn(substitute);
  }

  /** The stand-in for a condition. */
  Term refusedCondition() {
    Term flag = Term.flag("refused#" + refusedConditions.size());
    refusedConditions.add(flag);
    return errors.standIn(flag);
  }

  boolean isRefused(Term condition) {
    return refusedConditions.contains(condition);
  }

  /** Reads a construct. If it is refused, the error stands on it, and reading goes on. */
  Value attempt(TreePath path, Supplier<Value> reading) {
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

  void countEvaluation() {
    Limit.EVALUATIONS.check(++evaluations);
  }

  void report(TreePath path, Tag tag, String message) {
    String calls =
        stack.stream()
            .filter(
                call ->
                    call.callee() instanceof Calls.Entry
                        && call.site().getLeaf() instanceof ExpressionTree)
            .limit(8)
            .map(
                call ->
                    "\n  called from "
                        + Program.fileName(call.site())
                        + ":"
                        + program.line(call.site())
                        + ": "
                        + abbreviated(program.text(call.site())))
            .collect(joining());
    errors.add(path, tag, message + calls);
  }

  private static String abbreviated(String text) {
    return text.length() <= 70 ? text : text.substring(0, 67) + "...";
  }

  /** Runs two alternatives, each on its own paths, and joins them. */
  Value branch(Term condition, Supplier<Value> then, Supplier<Value> otherwise) {
    if (condition.isLiteral()) {
      return (condition == TRUE ? then : otherwise).get();
    }
    State before = live();
    int jumps = statements.jumpsUnderWay();
    state = before.given(condition);
    Value first = then.get();
    State afterFirst = state;
    state = before.given(not(condition));
    Value second = otherwise.get();
    Junction end = new Junction();
    end.arrive(state, second);
    end.arrive(afterFirst, first);
    return resume(end, before, jumps);
  }

  /**
   * Goes on from a junction. If no jump has left the construct, all paths that entered it are here
   * again.
   */
  Value resume(Junction end, State entry, int jumpsAtEntry) {
    State joined = end.state();
    state =
        joined != null && statements.jumpsUnderWay() == jumpsAtEntry
            ? joined.withPath(entry.path())
            : joined;
    return end.value();
  }

  /** Applies a function to each alternative of a value. */
  Value forEachCase(Value value, UnaryOperator<Value> function) {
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
  Value forEachValue(Term term, IntFunction<Value> function) {
    State before = live();
    Junction end = new Junction();
    for (long value = term.max(); value >= term.min(); value--) {
      Term is = term.is(value);
      if (is != FALSE) {
        state = before.given(is);
        Value result = function.apply((int) value);
        end.arrive(state, result);
      }
    }
    return resume(end, before, statements.jumpsUnderWay());
  }

  <T> T within(Context inner, Supplier<T> reading) {
    Context outer = context;
    context = inner;
    try {
      return reading.get();
    } finally {
      context = outer;
    }
  }

  /**
   * Reads code that only computes a value, from a given state, and leaves the running state as it
   * is.
   */
  Value aside(Context inner, State from, Supplier<Value> reading) {
    State before = state;
    state = from.withPath(List.of());
    try {
      return within(inner, reading);
    } finally {
      state = before;
    }
  }
}
