package dev.headcount.internal.prove;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.bounded.Unrolling;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.KnownFacts;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.prove.equation.StateEquationSolving;
import dev.headcount.internal.prove.horn.Spacer;
import dev.headcount.internal.prove.predicates.ClauseLearning;
import dev.headcount.internal.prove.predicates.PartitionedEquations;
import dev.headcount.internal.prove.predicates.PredicateAbstraction;
import dev.headcount.internal.prove.reuse.EarlierProofs;
import dev.headcount.internal.prove.views.ViewLearning;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Slice;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each engine alone, on the smallest system that it can work on. */
class PortfolioTest {
  private static Task task(LockSystem lock) {
    return Task.of(
        lock.model,
        Slice.of(lock.spec),
        new KnownFacts(lock.model.exact(), true),
        List.of(LockSystem.PROPERTY),
        List.of());
  }

  static Stream<Engine> provers() {
    return Stream.of(
        new ViewLearning(),
        new PredicateAbstraction(),
        new PartitionedEquations(),
        new ClauseLearning(),
        new Spacer());
  }

  static Stream<Engine> finders() {
    return Stream.of(new StateEquationSolving(), new ViewLearning(), new Unrolling());
  }

  @ParameterizedTest
  @MethodSource("provers")
  void provesTheSafeLockAndNotTheBrokenOne(Engine engine) {
    Portfolio alone = new Portfolio(List.of(engine));
    assertThat(alone.decide(task(LockSystem.safe()), LockSystem.budget()))
        .isInstanceOf(Decision.Proved.class);
    assertThat(alone.decide(task(LockSystem.broken()), LockSystem.budget()))
        .isNotInstanceOf(Decision.Proved.class);
  }

  @ParameterizedTest
  @MethodSource("finders")
  void findsARunThatShrinksToTheSmallest(Engine engine) {
    Task task = task(LockSystem.broken());
    Witness found =
        ((Decision.Reached) new Portfolio(List.of(engine)).decide(task, LockSystem.budget()))
            .witness();
    Witness smallest =
        Shrinking.shrink(
            task, found, Portfolio.standard(), Duration.ofMinutes(1), LockSystem.budget());
    assertThat(List.of(smallest.processes(task.spec()), (long) smallest.steps()))
        .containsExactly(2L, 2L);
    assertThat(smallest.fewestProcesses() && smallest.fewestSteps()).isTrue();
  }

  @Test
  void anEarlierProofServesAgain() {
    Task task = task(LockSystem.safe());
    Portfolio reusing = new Portfolio(List.of(new EarlierProofs()));
    assertThat(reusing.decide(task, LockSystem.budget())).isInstanceOf(Decision.Open.class);
    new Portfolio(List.of(new Spacer())).decide(task, LockSystem.budget());
    assertThat(reusing.decide(task, LockSystem.budget())).isInstanceOf(Decision.Proved.class);
  }

  @Test
  void theSharedFactsTieAnIntToTheCounterThatItMirrors() {
    LockSystem lock = LockSystem.safe();
    Term facts = new KnownFacts(lock.model.exact(), true).facts(LockSystem.budget());
    assertThat(
            Solver.isSatisfiable(
                and(facts, not(equal(lock.holders, lock.insiders))), LockSystem.budget()))
        .isFalse();
  }
}
