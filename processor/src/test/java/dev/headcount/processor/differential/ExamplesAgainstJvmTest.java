package dev.headcount.processor.differential;

import static com.google.common.truth.Truth.assertThat;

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
    if (model.fit() != CompiledModel.Fit.SAME) {
      assertThat(RelationalComparison.of(model, Compiled.examples().loader())).isGreaterThan(20);
      return;
    }
    // One-Third needs three nodes to start at all.
    int mostProcesses = name.startsWith("OneThird") || model.states().size() < 8 ? 3 : 2;
    assertThat(JvmComparison.ofSmallInstances(model, Compiled.examples().loader(), mostProcesses))
        .isGreaterThan(20);
  }
}
