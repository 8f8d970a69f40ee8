package dev.headcount.processor.differential;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.plus;

import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.processor.Compiled;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ExamplesAgainstJvmTest {
  static Stream<String> examples() {
    return Compiled.examples().models().stream().map(model -> model.spec().simpleName());
  }

  @ParameterizedTest
  @MethodSource("examples")
  void countsWhatTheJvmDoes(String name) {
    CompiledModel model = Compiled.examples().model(name);
    if (model.fit() != CompiledModel.Fit.SAME || keepsOwnTally(model.spec())) {
      assertThat(RelationalComparison.of(model, Compiled.examples().loader())).isGreaterThan(20);
      return;
    }
    // One-Third needs three nodes to start at all.
    int mostProcesses = name.startsWith("OneThird") || model.states().size() < 8 ? 3 : 2;
    assertThat(JvmComparison.ofSmallInstances(model, Compiled.examples().loader(), mostProcesses))
        .isGreaterThan(20);
  }

  /** Whether a process counts up an int of its own. Counters forget it, and have more steps. */
  static boolean keepsOwnTally(Specification spec) {
    return spec.transitions().stream()
        .flatMap(transition -> transition.actors().stream())
        .anyMatch(
            actor ->
                actor.before().entrySet().stream()
                    .anyMatch(
                        field ->
                            !field.getValue().isEnumerable()
                                && actor.after().get(field.getKey())
                                    == plus(field.getValue(), ONE)));
  }
}
