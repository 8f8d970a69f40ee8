package dev.headcount.internal.prove.explicit;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.floorDiv;
import static dev.headcount.internal.logic.Arithmetic.greater;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Evaluator;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CappingTest {
  private static final long CAP = 3;

  private final Term x = Term.variable("x");
  private final Term y = Term.variable("y");
  private final List<Term> numbers =
      List.of(
          plus(x, ONE),
          minus(x, number(2)),
          minus(x, y),
          times(-2, y),
          floorDiv(plus(x, y), 2),
          ite(greater(x, y), plus(x, ONE), minus(y, ONE)));

  private Problem problem(Term guard, Term value) {
    Step step = new Step(0, List.of(), guard, Map.of(x, value));
    Step swap = new Step(1, List.of(), TRUE, Map.of(x, y, y, x));
    return new Problem(List.of(x, y), TRUE, List.of(step, swap), List.of(), FALSE, TRUE);
  }

  /** The values that the first step may give to x. */
  private Set<Long> successors(Problem problem, long... state) {
    Step step = problem.steps().get(0);
    Evaluator evaluator = new Evaluator(problem.variables());
    Evaluator.Node guard = evaluator.compile(step.guard());
    Evaluator.Node value = evaluator.compile(step.updates().getOrDefault(x, x));
    Set<Long> values = new HashSet<>();
    evaluator.load(state);
    do {
      if (guard.value() == 1) {
        values.add(value.value());
      }
    } while (evaluator.nextChoices());
    return values;
  }

  private static long capped(long value) {
    return Math.max(-CAP, Math.min(CAP, value));
  }

  @Test
  void everyStepHasItsCappedCounterpart() {
    for (Term number : numbers) {
      for (Term test : List.of(atLeast(number, number(4)), number.is(5), number.is(-1), TRUE)) {
        checkCovers(problem(test, number));
        checkCovers(problem(not(test), number));
      }
    }
  }

  private void checkCovers(Problem exact) {
    Problem finite = Capping.of(exact, CAP);
    for (long first = -8; first <= 8; first++) {
      for (long second = -8; second <= 8; second++) {
        assertWithMessage("%s from %s, %s", exact.steps().get(0), first, second)
            .that(successors(finite, capped(first), capped(second)))
            .containsAtLeastElementsIn(
                successors(exact, first, second).stream().map(CappingTest::capped).toList());
      }
    }
  }

  @Test
  void whatTheCapSettlesStaysSettled() {
    assertThat(successors(Capping.of(problem(TRUE, plus(x, ONE)), CAP), CAP, 0))
        .containsExactly(CAP);
    assertThat(successors(Capping.of(problem(TRUE, minus(x, ONE)), CAP), CAP, 0))
        .containsExactly(CAP - 1, CAP);
    assertThat(successors(Capping.of(problem(atMost(x, ONE), ONE), CAP), CAP, 0)).isEmpty();
  }
}
