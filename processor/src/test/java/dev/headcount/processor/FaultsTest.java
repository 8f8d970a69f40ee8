package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.processor.diagnostic.Tag;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * Models that were once given a wrong verdict. Each gets the right one, or the error named here.
 */
class FaultsTest {
  private static final Path FAULTS = Path.of("src/test/resources/faults");
  private static final Map<String, Tag> REFUSED =
      Map.of(
          "BoxedByte",
          Tag.UNSUPPORTED_TYPE,
          "EitherProperty",
          Tag.UNSUPPORTED_TYPE,
          "EnumCycle",
          Tag.INITIALIZER,
          "OuterNew",
          Tag.INITIALIZER,
          "StaticBlock",
          Tag.INITIALIZER);

  static Stream<Arguments> rows() throws IOException {
    return Files.readAllLines(FAULTS.resolve("expected.tsv")).stream()
        .skip(1)
        .map(line -> Arguments.of((Object[]) line.split("\t", -1)));
  }

  @ParameterizedTest(name = "{0}.{1}")
  @MethodSource("rows")
  void getsItsRow(String model, String property, String verdict, String processes, String steps)
      throws Exception {
    Compiled compiled = Compiled.ofFiles(List.of(FAULTS.resolve(model + ".java")));
    if (REFUSED.containsKey(model)) {
      assertThat(compiled.errors()).isNotEmpty();
      compiled.errors().forEach(error -> assertThat(error).contains(REFUSED.get(model).label()));
      return;
    }
    VerificationResult result = compiled.orFail().check(property);
    assertWithMessage(Explanation.of(result))
        .that(
            List.of(
                result.status().name(),
                result.run().map(run -> run.processes() + " " + run.steps()).orElse(" ")))
        .containsExactly(verdict, processes + " " + steps)
        .inOrder();
    // Cross-examination would find the run too, so it must not be what did.
    assertThat(result.engine()).isNotEqualTo(Outcome.Reached.CROSS_EXAMINATION);
    assertThat(generatedTestPasses(compiled, model, property)).isEqualTo(verdict.equals("HOLDS"));
  }

  private static boolean generatedTestPasses(Compiled compiled, String model, String property)
      throws ReflectiveOperationException {
    Class<?> test = compiled.loader().loadClass(model + "SafetyTest");
    try {
      ReflectionSupport.invokeMethod(
          test.getDeclaredMethod(property), ReflectionSupport.newInstance(test));
      return true;
    } catch (AssertionError failure) {
      assertThat(failure).hasMessageThat().startsWith(model + "." + property + " is violated");
      return false;
    }
  }
}
