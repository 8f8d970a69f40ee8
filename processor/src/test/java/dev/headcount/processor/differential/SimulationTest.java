package dev.headcount.processor.differential;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Move;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.instances.StepSolver;
import dev.headcount.internal.prove.sampling.Simulator;
import dev.headcount.internal.prove.sampling.State;
import dev.headcount.internal.prove.sampling.StateEvaluator;
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.prove.sampling.World;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.processor.Compiled;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The simulator, the solver of small steps and weakest preconditions are three readings of one
 * step.
 */
class SimulationTest {
  @Test
  void theyAgreeOnTheStepsThatBreakRandomProperties() {
    int compared = 0;
    for (long seed = 0; seed < 6; seed++) {
      RelationalSpec spec = Compiled.of(new RandomDataModel(seed).source()).model().relational();
      compared += DeepStack.call(() -> compare(spec));
    }
    assertThat(compared).isAtLeast(15);
  }

  private static int compare(RelationalSpec spec) {
    StateEvaluator evaluator = new StateEvaluator(spec);
    Simulator simulator = new Simulator(evaluator);
    List<Universe> universes = Universe.withTotal(spec, 3);
    World world = evaluator.world(universes.get(universes.size() / 2));
    int compared = 0;
    try (StepSolver solver = new StepSolver(world, 2, Budget.of(Duration.ofMinutes(2)))) {
      for (Move move :
          Move.all(spec).stream().filter(each -> each.kind() == Move.Kind.TRANSITION).toList()) {
        for (Term fact :
            spec.properties().stream()
                .flatMap(each -> Stream.of(each.formula(), not(each.formula())))
                .toList()) {
          StepSolver.Step step =
              solver
                  .breaking(fact, List.of(fact), action -> action == move.action(), 1_000)
                  .orElse(null);
          if (step != null) {
            State after = simulator.step(step.before(), step.action(), step.inputs());
            assertWithMessage("%s before %s", fact, step.action().name())
                .that(evaluator.prepare(and(fact, move.guard(), not(move.after(fact)))).holds())
                .isTrue();
            evaluator.load(after);
            assertWithMessage("%s after %s", fact, step.action().name())
                .that(evaluator.prepare(fact).holds())
                .isFalse();
            compared++;
          }
        }
      }
    }
    return compared;
  }
}
