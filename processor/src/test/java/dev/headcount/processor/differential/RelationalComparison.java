package dev.headcount.processor.differential;

import static com.google.common.truth.Truth.assertWithMessage;
import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.examine.CrossExamination;
import dev.headcount.internal.examine.Examination;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.Machine;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Instance;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/**
 * Holds a model's relational specification against the JVM: every step of a sample, and each
 * property in each state of some walks.
 */
final class RelationalComparison {
  private static final int STEPS_OF_A_WALK = 12;

  private RelationalComparison() {}

  /** Gives the number of comparisons. */
  static int of(CompiledModel model, ClassLoader loader) {
    RelationalSpec spec = model.relational();
    Bytecode code = Bytecode.of(spec, loader);
    Property always =
        new Property(
            "always true",
            Property.Kind.SAFETY,
            spec.properties().get(0).site(),
            TRUE,
            false,
            List.of(),
            Term.flag("broken"));
    Examination steps =
        new CrossExamination(model, code, budget -> Optional.empty())
            .of(always, List.of(), TRUE, Budget.of(Duration.ofMinutes(2)));
    assertWithMessage("%s", steps).that(steps).isInstanceOf(Examination.Agreed.class);
    int comparisons = ((Examination.Agreed) steps).steps();
    for (int total = 1; total <= 3; total++) {
      for (Map<String, Integer> sizes : Instance.distributions(model.spec().roles(), total)) {
        comparisons +=
            walk(
                spec,
                new Explorer(
                    code,
                    new Dimensions(sizes, JvmComparison.smallParameters(model.spec()).get(0)),
                    2,
                    work -> {}));
      }
    }
    return comparisons;
  }

  private static int walk(RelationalSpec spec, Explorer explorer) {
    Random random = new Random(0);
    TermEvaluator evaluator = new TermEvaluator(spec);
    List<Visit> options = explorer.initialStates();
    int comparisons = 0;
    for (int step = 0; step < STEPS_OF_A_WALK && !options.isEmpty(); step++) {
      Visit visit = options.get(random.nextInt(options.size()));
      for (Property property : spec.properties()) {
        if (property.kind() != Property.Kind.ASSERTIONS && !property.isLiveness()) {
          Machine machine = explorer.machine().orElseThrow();
          machine.restore(visit.state());
          assertWithMessage("%s after %s", property.name(), visit.run(property.name()))
              .that(evaluator.load(visit).holds(property.formula()))
              .isEqualTo(
                  machine.evaluate(property, visit.path().stream().map(Visit::state).toList()));
          comparisons++;
        }
      }
      options =
          spec.methods().stream()
              .flatMap(method -> explorer.successors(visit, method).stream())
              .filter(next -> !next.failsAssertion())
              .toList();
    }
    return comparisons;
  }
}
