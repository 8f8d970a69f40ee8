package dev.headcount.internal.certify;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.iff;
import static dev.headcount.internal.logic.Logic.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Scripts;
import dev.headcount.internal.spec.Monitor;
import dev.headcount.internal.spec.Slice;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.ActivationLiterals;
import dev.headcount.internal.system.Goal;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.TransitionSystem;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Each form of certificate, with a true proof that it accepts and false ones that it must refuse.
 */
class CertificateTest {
  private final LockSystem safe = LockSystem.safe();
  private final LockSystem broken = LockSystem.broken();

  private static void assertAccepted(Question question, Proof proof) {
    assertThat(
            Scripts.run(
                Certificate.check(question, proof, LockSystem.budget()).text(),
                LockSystem.budget()))
        .containsExactly("unsat");
  }

  private static void assertRefused(Question question, Proof proof, String why) {
    assertThat(
            assertThrows(
                Certificate.Refused.class,
                () -> Certificate.check(question, proof, LockSystem.budget())))
        .hasMessageThat()
        .contains(why);
  }

  /** A question on a system of its own, for which the specification does not matter. */
  private Question question(
      List<Term> variables,
      Term initial,
      List<Step> steps,
      List<Monitor> monitors,
      Goal goal,
      Term lemma) {
    TransitionSystem system =
        new TransitionSystem(
            variables,
            initial,
            TRUE,
            steps,
            monitors,
            Map.of("goal", goal, "lemma", reaching(not(lemma))),
            ActivationLiterals.NONE);
    return new Question(
        safe.spec,
        List.of("goal"),
        List.of("lemma"),
        system,
        Problem.of(system, List.of("goal"), List.of("lemma")));
  }

  private static Goal reaching(Term target) {
    return new Goal(target, List.of(), FALSE, Term.flag("broken"));
  }

  private static Step step(Term guard, Map<Term, Term> updates) {
    return new Step(0, List.of(), guard, updates);
  }

  @Test
  void anInvariantMustBeInitialInductiveAndSafe() {
    assertAccepted(safe.question(), new InductiveInvariant(safe.invariant()));
    assertRefused(
        safe.question(),
        new InductiveInvariant(and(safe.invariant(), Arithmetic.positive(safe.size))),
        "every first state");
    assertRefused(
        safe.question(), new InductiveInvariant(atMost(safe.insiders, ONE)), "Every step");
    assertRefused(
        safe.question(),
        new InductiveInvariant(equal(safe.holders, safe.insiders)),
        "excludes the bad states");
    assertRefused(broken.question(), new InductiveInvariant(broken.invariant()), "Every step");
  }

  @Test
  void anInvariantMaySpeakOnlyOfTheState() {
    Term namesake = Term.variable("holders");
    assertRefused(
        safe.question(),
        new InductiveInvariant(and(safe.invariant(), equal(namesake, safe.holders))),
        "not in the state");
    assertRefused(
        safe.question(),
        new InductiveInvariant(and(safe.invariant(), safe.holders.primed().is(0))),
        "not in the state");
  }

  @Test
  void aLemmaWithHistoryHidesNoBreach() {
    Term turn = Term.flag("turn");
    Term before = Term.flag("previously(turn)");
    Goal failsAssert =
        new Goal(FALSE, List.of(step(not(turn), Map.of())), FALSE, Term.flag("broken"));
    Question question =
        question(
            List.of(turn),
            turn,
            List.of(step(turn, Map.of(turn, FALSE))),
            List.of(new Monitor(before, FALSE, turn)),
            failsAssert,
            not(iff(turn, before)));
    assertRefused(question, new InductiveInvariant(not(failsAssert.breached())), "Every step");
  }

  @Test
  void aStateEquationMustHaveNoSolution() {
    Term sent = Term.natural("sent");
    Term done = Term.natural("done");
    Term threshold = atLeast(sent, number(3));
    for (int most : List.of(2, 3)) {
      Question question =
          question(
              List.of(sent, done),
              and(sent.is(0), done.is(0)),
              List.of(
                  step(threshold, Map.of(sent, plus(sent, ONE), done, plus(done, ONE))),
                  step(Arithmetic.greater(number(most), sent), Map.of(sent, plus(sent, ONE)))),
              List.of(),
              reaching(Arithmetic.positive(done)),
              TRUE);
      assertRefused(question, new UnsolvableStateEquation(List.of()), "No run reaches");
      if (most == 2) {
        assertAccepted(question, new UnsolvableStateEquation(List.of(threshold)));
      } else {
        assertRefused(question, new UnsolvableStateEquation(List.of(threshold)), "No run reaches");
      }
    }
  }

  @Test
  void aCutThatCanFlipTwiceProvesNothing() {
    Term level = Term.natural("level");
    Term drops = Term.natural("drops");
    Term high = atLeast(level, number(2));
    Question question =
        question(
            List.of(level, drops),
            and(level.is(0), drops.is(0)),
            List.of(
                step(not(high), Map.of(level, plus(level, ONE))),
                step(high, Map.of(level, minus(level, number(2)), drops, plus(drops, ONE)))),
            List.of(),
            reaching(atLeast(drops, number(5))),
            TRUE);
    assertRefused(question, new UnsolvableStateEquation(List.of(high)), "No run reaches");
  }

  @Test
  void aStateEquationNeedsStepsThatAddConstants() {
    Term x = Term.variable("x");
    assertRefused(
        question(
            List.of(x),
            x.is(1),
            List.of(step(TRUE, Map.of(x, times(2, x)))),
            List.of(),
            reaching(x.is(3)),
            TRUE),
        new UnsolvableStateEquation(List.of()),
        "does not add constants");
  }

  private static List<ExcludedViews.View> views(LockSystem lock) {
    Term first = Processes.field(lock.inside, 0);
    return List.of(
        new ExcludedViews.View(
            List.of("clients", "clients"), and(first, Processes.field(lock.inside, 1))),
        new ExcludedViews.View(List.of("clients"), and(first, atMost(lock.holders, ZERO))),
        new ExcludedViews.View(List.of(), atMost(lock.holders, number(-1))));
  }

  @Test
  void viewsMustBeInitialInductiveAndSafe() {
    List<ExcludedViews.View> views = views(safe);
    assertAccepted(safe.question(), new ExcludedViews(views));
    assertRefused(
        safe.question(),
        new ExcludedViews(List.of(new ExcludedViews.View(List.of(), TRUE))),
        "every first state");
    assertRefused(safe.question(), new ExcludedViews(views.subList(0, 1)), "Every step");
    assertRefused(safe.question(), new ExcludedViews(List.of()), "excludes the bad states");
    assertRefused(broken.question(), new ExcludedViews(views(broken)), "Every step");
  }

  @Test
  void aViewIsOfFewProcessesAndCountsNone() {
    assertRefused(
        safe.question(),
        new ExcludedViews(List.of(new ExcludedViews.View(Collections.nCopies(3, "clients"), TRUE))),
        "a view is not");
    assertRefused(
        safe.question(),
        new ExcludedViews(List.of(new ExcludedViews.View(List.of(), safe.property().target()))),
        "a view is not");
    assertRefused(
        safe.question(),
        new ExcludedViews(List.of(new ExcludedViews.View(List.of(), safe.inside.ofProcess(0)))),
        "a view is not");
  }

  @Test
  void localStatesMustBeClosedUnderTheStartAndEveryStep() {
    Specification sliced = Slice.of(safe.spec);
    List<LocalState> states = safe.model.states();
    assertThat(LocalStateClosure.check(sliced, List.of(states), LockSystem.budget()).text())
        .contains("The transition leave keeps");
    Map.of(0, "The transition enter", 1, "The initializers")
        .forEach(
            (kept, why) ->
                assertThat(
                        assertThrows(
                            Certificate.Refused.class,
                            () ->
                                LocalStateClosure.check(
                                    sliced,
                                    List.of(states, List.of(states.get(kept))),
                                    LockSystem.budget())))
                    .hasMessageThat()
                    .contains(why));
  }
}
