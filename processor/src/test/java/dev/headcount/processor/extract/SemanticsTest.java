package dev.headcount.processor.extract;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Corners of the language that the random models do not reach, each with the answer that the JVM
 * gives.
 */
class SemanticsTest {
  private static String verdict(VerificationResult result) {
    return result.status()
        + result.run().map(run -> " " + run.processes() + " " + run.steps()).orElse("");
  }

  static Stream<Arguments> cases() throws IOException {
    return Arrays.stream(
            Files.readString(Path.of("src/test/resources/semantics.txt")).split("(?m)^## ", -1))
        .skip(1)
        .map(text -> Arguments.of((Object[]) text.split("\n", 2)));
  }

  /**
   * A comment such as {@code // safe: VIOLATED 2 3} gives a verdict, with the processes and steps
   * of the smallest run.
   */
  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void hasItsVerdicts(String name, String text) {
    Compiled compiled = Compiled.of(text.contains("@Protocol") ? text : Snippets.model(text));
    List<java.util.regex.MatchResult> expectations =
        Pattern.compile("// (\\w+): (.*)").matcher(text).results().toList();
    assertWithMessage(name).that(expectations).isNotEmpty();
    ReportingVerifier verifier = compiled.inspect(compiled.model(), Portfolio.standard());
    for (var expected : expectations) {
      VerificationResult result =
          verifier.check(
              compiled.model().spec().property(expected.group(1)), Duration.ofSeconds(20));
      assertWithMessage(Explanation.of(result)).that(verdict(result)).isEqualTo(expected.group(2));
      assertWithMessage("a proof was refuted")
          .that(result.engine())
          .isNotEqualTo(Outcome.Reached.CROSS_EXAMINATION);
    }
  }

  @Test
  void aPackagePrivateMethodIsOverriddenThroughAnotherPackage() {
    VerificationResult result =
        Compiled.of(
                "package a; import java.util.*; public class Base { int need() { return 0; } public"
                    + " int get() { return need(); } }",
                "package b; import a.Base; public class Middle extends Base {}",
                "package a; "
                    + Compiled.IMPORTS
                    + "@Protocol class Sample extends b.Middle { int need() { return 1; } @Shared"
                    + " int x; @Transition void step() { x = get(); } @Safety boolean zero() {"
                    + " return x == 0; } }")
            .check("zero");
    assertThat(verdict(result)).isEqualTo("VIOLATED 0 1");
    assertThat(result.engine()).isNotEqualTo(Outcome.Reached.CROSS_EXAMINATION);
  }

  @Test
  @EnabledForJreRange(min = JRE.JAVA_21)
  void aSwitchTellsTheConstantsOfTwoEnumsApart() {
    VerificationResult result =
        Compiled.of(
                Snippets.model(
                    """
                    sealed interface Message {}
                    enum Request implements Message { READ }
                    enum Reply implements Message { OK }
                    @Transition void step(boolean asks) {
                      Message message = asks ? Request.READ : Reply.OK;
                      total = switch (message) { case Request.READ -> 1; case Reply.OK -> 0; };
                    }
                    @Safety boolean safe() { return total == 0; }
                    """))
            .check("safe");
    assertThat(verdict(result)).isEqualTo("VIOLATED 0 1");
    assertThat(result.engine()).isNotEqualTo(Outcome.Reached.CROSS_EXAMINATION);
  }

  @Test
  void noInitialStateNamesTheMethodsThatConflict() {
    VerificationResult result =
        Compiled.of(
                Snippets.model(
                    """
                    @Initial boolean many() { return nodes.size() > 3 * t; }
                    @Initial boolean harmless() { return t > 0; }
                    @Initial boolean few() { return nodes.size() < t; }\
                    """))
            .check("safe");
    assertThat(result.status()).isEqualTo(VerificationResult.Status.UNKNOWN);
    assertThat(Explanation.of(result))
        .endsWith("the @Initial methods many (Source0.java:11) and few (Source0.java:13) conflict");
  }

  @Test
  void coarseCountersGetTheCounterThatSuffices() throws IOException {
    VerificationResult result =
        Compiled.examples().check(Compiled.examples().model("CoarseCounters"), "nobodyEnters");
    String counter =
        "@Counter int visitorsHasTicket() { return visitors.count(p -> p.hasTicket); }";
    assertThat(Explanation.of(result)).endsWith(counter);
    String source = Files.readString(Compiled.EXAMPLES.resolve("models/CoarseCounters.java"));
    VerificationResult mended =
        Compiled.of(
                source
                    .replace("public class", "class")
                    .replace("@Transition", counter + " @Transition"))
            .check("nobodyEnters");
    assertThat(Explanation.of(mended))
        .isEqualTo("CoarseCounters.nobodyEnters holds for every number of processes.");
  }

  @Test
  void whatTheCountersForgetIsProvedByInduction() {
    VerificationResult result =
        Compiled.of(
                Snippets.model(
                    """
                    @Transition void round() { nodes.forEach(p -> { p.ready = p.heard < 0; p.heard++; }); }
                    @Safety boolean safe() { return nodes.none(p -> p.ready); }\
                    """))
            .check("safe");
    assertThat(result.status()).isEqualTo(VerificationResult.Status.HOLDS);
    assertThat(result.engine()).isEqualTo("induction");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @Safety boolean safe() { return t / 4 < 1_000_000_000; }                                   | the parameter t is
          @Transition void step() { if (chooseInt() / 4 > 1_000_000_000) total++; } @Safety boolean safe() { return total == 0; } | the choice choice is
          """)
  void aRunThatNeedsANumberPastIntIsUnknownInOneSentence(String members, String cause) {
    assertThat(Explanation.of(Compiled.of(Snippets.model(members)).check("safe")))
        .matches("Sample.safe is unknown: .*" + cause + " \\d+, which does not fit an int.*");
  }

  @Test
  void anOverflowThatOnlyMathematicsAvoidsIsNoViolation() {
    VerificationResult result =
        Compiled.of(
                Snippets.model(
                    """
                    @Transition void grow() { total += 2_000_000_000; }
                    @Safety boolean safe() { return total / 4 < 600_000_000; }\
                    """))
            .check("safe");
    assertThat(result.status()).isEqualTo(VerificationResult.Status.UNKNOWN);
    assertThat(Explanation.of(result)).contains("overflows");
  }
}
