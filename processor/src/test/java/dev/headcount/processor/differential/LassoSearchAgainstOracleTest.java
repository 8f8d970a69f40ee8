package dev.headcount.processor.differential;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.headcount.internal.lasso.InstanceLassos;
import dev.headcount.internal.lasso.LassoExamination;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Replay;
import dev.headcount.processor.Compiled;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The search up to symmetry must find a lasso in just the instances in which the plain one does,
 * and not only in the smallest, where symmetry does little. {@code -Dseeds=N} tries more.
 */
class LassoSearchAgainstOracleTest {
  static LongStream seeds() {
    return LongStream.range(100, 100 + Long.getLong("seeds", 4));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void bothFindALassoOrNeither(long seed) throws ClassNotFoundException {
    RandomLiveModel model = new RandomLiveModel(seed);
    Compiled compiled = Compiled.of(model.source());
    Class<?> type = compiled.loader().loadClass("Live");
    RelationalSpec spec = compiled.model().relational();
    Bytecode code = Bytecode.of(spec, compiled.loader());
    int compared = 0;
    for (int total = 1; total <= 4; total++) {
      for (Map<String, Integer> sizes : Dimensions.distributions(spec.sorts(), total).toList()) {
        Dimensions dimensions =
            new Dimensions(sizes, model.hasThreshold() ? Map.of("t", 1L) : Map.of());
        compared += DeepStack.call(() -> compare(model, type, code, dimensions));
      }
    }
    assertThat(compared).isGreaterThan(0);
  }

  private static int compare(
      RandomLiveModel model, Class<?> type, Bytecode code, Dimensions dimensions) {
    int compared = 0;
    try {
      StateGraph graph = new StateGraph(type, model, dimensions.sizes(), dimensions.parameters());
      InstanceLassos lassos = new InstanceLassos(code, dimensions, 3, () -> {});
      for (Map.Entry<String, LiveFormula> property : model.properties.entrySet()) {
        boolean fails = new FairCycles(graph, property.getValue()).exists(model.transitions);
        LassoExamination found =
            lassos.examine(code.spec().property(property.getKey()), 1_000_000).examination();
        assertWithMessage("%s with %s of %s", property.getKey(), dimensions, model.source())
            .that(found)
            .isInstanceOf(fails ? LassoExamination.Refuted.class : LassoExamination.Agreed.class);
        if (found instanceof LassoExamination.Refuted refuted) {
          Replay.play(code, refuted.run()).requireGoal();
        }
        compared++;
      }
      return compared;
    } catch (StateGraph.TooLarge e) {
      return compared;
    }
  }
}
