package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.check.Checker;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.SavedRuns;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.report.RunExplanation;
import dev.headcount.internal.verify.VerificationResult;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a failure looks like, what it saves, and how it is played again. {@code -Dgolden=update}
 * rewrites the golden files.
 */
class FailureTest {
  private static final Path GOLDEN = Path.of("src/test/resources/golden");
  private static final Path SAVED = Path.of("src/test/resources/saved-runs/format-1");

  private static Checker checker(String model, Path reports) throws ReflectiveOperationException {
    return Checker.of(Compiled.examples().system(model + "CounterSystem")).withReports(reports);
  }

  private static void assertGolden(String name, String text) throws IOException {
    if ("update".equals(System.getProperty("golden"))) {
      Files.writeString(GOLDEN.resolve(name), text);
    }
    assertThat(text).isEqualTo(Files.readString(GOLDEN.resolve(name)));
  }

  /**
   * Equally small runs may differ between searches, so the golden files show saved ones. These are
   * format 1 as released, and must open for good.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "OneThirdMajority",
        "CappedQuorum",
        "ByzantineBroadcastTooFew",
        "RaftElectionForgetful"
      })
  void aSavedRunIsExplained(String name) throws IOException {
    RelationalSpec spec = Compiled.examples().model(name).relational();
    Replay replay =
        Replay.play(
            Bytecode.of(spec, Compiled.examples().loader()),
            SavedRuns.read(SAVED.resolve(name + ".json")));
    assertThat(replay.reachesGoal()).isTrue();
    assertThat(SavedRuns.write(replay.run()))
        .isEqualTo(
            Files.readString(SAVED.resolve(name + ".json"))
                .replace("{\"format\":1,", "{\"format\":2,"));
    assertGolden(name + ".txt", RunExplanation.of(replay) + "\n");
  }

  @Test
  void aFailureHasAHeadlineAFrameAndFilesThatReplay(@TempDir Path reports) throws Exception {
    Compiled compiled =
        Compiled.of(
            Snippets.model(
                """
                @Transition void add(Node p, Phase to) { assume(p.phase != to); p.phase = to; total += 2; }
                @Safety boolean safe() {
                  return total < 2 || t > 0; }\
                """));
    Checker checker = Checker.of(compiled.system("SampleCounterSystem")).withReports(reports);
    AssertionError failure =
        assertThrows(AssertionError.class, () -> checker.assertAsDeclared("safe"));
    assertThat(failure)
        .hasMessageThat()
        .startsWith("Sample.safe is violated with 1 node, after 1 step (Source0.java:13)");
    assertThat(failure.getStackTrace()[0].toString()).isEqualTo("Sample.safe(Source0.java:13)");
    assertThat(failure)
        .hasMessageThat()
        .startsWith(checker.replay(reports.resolve("Sample/safe/run.json")));
    assertGolden("run.itf.json", Files.readString(reports.resolve("Sample/safe/run.itf.json")));
  }

  @Test
  void aFailedAssertPointsAtItselfEvenWithAssertionsOff() throws Exception {
    Compiled compiled =
        Compiled.of(
            Snippets.model(
                """
                @Transition void fine() { assert total >= 0; }
                @Transition void step(Node p) { assert !p.ready : "ready twice"; p.ready = true; }\
                """));
    compiled.loader().setDefaultAssertionStatus(false);
    VerificationResult result = compiled.check("assertions");
    assertThat(Explanation.frame(result).toString()).isEqualTo("Sample.step(Source0.java:12)");
    assertGolden("assertions.txt", Explanation.of(result) + "\n");
  }

  @Test
  void aRunThatNoLongerFitsSaysAtWhichStep(@TempDir Path reports) throws Exception {
    assertThat(
            assertThrows(
                IllegalArgumentException.class,
                () ->
                    checker("gallery.RaftElection", reports)
                        .replay(SAVED.resolve("RaftElectionForgetful.json"))))
        .hasMessageThat()
        .containsMatch(
            "^The run does not fit RaftElection at step \\d \\(restart\\): votedFor of process \\d"
                + " is now [AB], but was NOBODY$");
    assertThat(
            assertThrows(
                IllegalArgumentException.class,
                () ->
                    checker("models.ByzantineBroadcast", reports)
                        .replay(SAVED.resolve("ByzantineBroadcastTooFew.json"))))
        .hasMessageThat()
        .endsWith("at its start: the @Initial resilience is false");
  }

  @Test
  void aSavedRunOpensWithAByteOrderMarkOrInUtf16(@TempDir Path folder) throws IOException {
    Path original = SAVED.resolve("OneThirdMajority.json");
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      Path copy =
          Files.writeString(
              folder.resolve(charset),
              "\uFEFF" + Files.readString(original).replace("\n", "\r\n"),
              Charset.forName(charset));
      assertThat(SavedRuns.read(copy)).isEqualTo(SavedRuns.read(original));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "format":1  | "format":4          | upgrade Headcount
          "format":1  | "format":3          | "loop" is missing
          "format":1, | ''                  | no "format"
          "nodes":3   | "nodes":3.5         | cannot be 3.5
          "nodes":3   | "nodes":2000000000  | exceed
          "choices"   | "picks"             | "choices" is missing
          ]}          | ''                  | is not a saved run
          """)
  void aDamagedRunIsRefusedWithItsCause(String from, String to, String cause, @TempDir Path folder)
      throws IOException {
    Path damaged =
        Files.writeString(
            folder.resolve("run.json"),
            Files.readString(SAVED.resolve("OneThirdMajority.json")).replace(from, to));
    assertThat(assertThrows(IllegalArgumentException.class, () -> SavedRuns.read(damaged)))
        .hasMessageThat()
        .contains(cause);
  }

  @Test
  void theReportHasEveryPartMakesNoRequestAndKeepsTextAsText(@TempDir Path reports)
      throws Exception {
    Compiled compiled =
        Compiled.of(
            Snippets.model(
                """
                @Transition void step(Node p) { assert !p.ready : "</pre><script>alert(1)</script>"; p.ready = true; }
                @Safety boolean safe() { return nodes.count(p -> p.phase == Phase.BUSY) < 1; }\
                """));
    Checker checker = Checker.of(compiled.system("SampleCounterSystem")).withReports(reports);
    checker.properties().forEach(checker::check);
    String page = Files.readString(reports.resolve("Sample/index.html"));
    for (String part :
        List.of(
            "&lt;/pre&gt;&lt;script&gt;",
            "HOLDS",
            "VIOLATED",
            "p.ready := true",
            "#Node{phase=IDLE, ready=true} :=",
            "The invariant",
            "<title>step</title>",
            ">ready false → true</text>")) {
      assertThat(page).contains(part);
    }
    assertThat(page).doesNotContainMatch("<script|https?:|src=|@import");
  }

  @Test
  void aCheckerKeepsToItsTimeLimit(@TempDir Path reports) throws Exception {
    Checker checker = checker("models.OneThird", reports);
    assertThat(checker.withTimeout(Duration.ofNanos(1)).check("agreement").message())
        .startsWith("OneThird.agreement is unknown: no answer within");
    assertThat(checker.check("agreement").isAsDeclared()).isTrue();
    assertThrows(IllegalArgumentException.class, () -> checker.withTimeout(Duration.ZERO));
  }

  @Test
  void anOldCertificateDoesNotOutliveItsVerdict(@TempDir Path reports) throws Exception {
    for (String bound : List.of("0", "1")) {
      Checker.of(
              Compiled.of(Snippets.model("@Safety boolean safe() { return t >= " + bound + "; }"))
                  .system("SampleCounterSystem"))
          .withReports(reports)
          .check("safe");
      assertThat(Files.exists(reports.resolve("Sample/safe/certificate.smt2")))
          .isEqualTo(bound.equals("0"));
    }
  }
}
