package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.extract.source.Refusal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Splits the running state where paths part, and joins it where they meet. */
public final class ControlFlow {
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

  private final Deque<Target> targets = new ArrayDeque<>();
  private final Interpreter in;

  ControlFlow(Interpreter in) {
    this.in = in;
  }

  /** Runs two alternatives, each on its own paths, and joins them. */
  public Value branch(Term condition, Supplier<Value> then, Supplier<Value> otherwise) {
    if (condition.isLiteral()) {
      return (condition == TRUE ? then : otherwise).get();
    }
    State before = in.live();
    int jumps = jumpsUnderWay();
    in.moveTo(before.given(condition));
    Value first = in.orThrown(then);
    State afterFirst = in.stateIfLive();
    in.moveTo(before.given(not(condition)));
    Value second = in.orThrown(otherwise);
    JoinPoint end = new JoinPoint();
    end.arrive(in.stateIfLive(), second);
    end.arrive(afterFirst, first);
    return resume(end, before, jumps);
  }

  /**
   * Runs cases in turn. Each is entered under its condition, and by what falls through from the one
   * before.
   */
  public void fallThrough(List<Term> conditions, IntConsumer runCase) {
    State entry = in.live();
    in.moveTo(null);
    for (int i = 0; i < conditions.size(); i++) {
      JoinPoint start = new JoinPoint();
      start.arrive(in.stateIfLive(), Value.Absent.VOID);
      start.arrive(
          conditions.get(i) == FALSE ? null : entry.given(conditions.get(i)), Value.Absent.VOID);
      in.moveTo(start.state());
      int number = i;
      in.orThrown(
          () -> {
            runCase.accept(number);
            return Value.Absent.VOID;
          });
    }
  }

  /** Applies a function to each alternative of a value. */
  public Value forEachCase(Value value, UnaryOperator<Value> function) {
    if (value instanceof Value.Either either) {
      in.countEvaluation();
      return in.unlessThrown(
          branch(
              either.condition(),
              () -> forEachCase(either.then(), function),
              () -> forEachCase(either.otherwise(), function)));
    }
    if (value instanceof Value.Absent) {
      throw value.unusable();
    }
    return function.apply(value);
  }

  /** Applies a function to each number that an int or an ordinal with a finite range can be. */
  public Value forEachValue(Term term, IntFunction<Value> function) {
    State before = in.live();
    JoinPoint end = new JoinPoint();
    for (long value = term.max(); value >= term.min(); value--) {
      Term is = term.is(value);
      if (is != FALSE) {
        in.moveTo(before.given(is));
        int number = (int) value;
        Value result = in.orThrown(() -> function.apply(number));
        end.arrive(in.stateIfLive(), result);
      }
    }
    return in.unlessThrown(resume(end, before, jumpsUnderWay()));
  }

  /** Runs a construct, and joins its normal end with the jumps to it. */
  public Value catching(Jump jump, TreePath construct, Supplier<Value> run) {
    State entry = in.live();
    int jumps = jumpsUnderWay();
    Target target = new Target(jump, construct);
    targets.push(target);
    try {
      Value last = in.orThrown(run);
      target.joinPoint.arrive(in.stateIfLive(), last);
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
    target.joinPoint.arrive(in.live(), value);
    target.arrivals++;
    in.moveTo(null);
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
    in.moveTo(
        joined != null && jumpsUnderWay() == jumpsAtEntry ? joined.withPath(entry.path()) : joined);
    return end.value();
  }
}
