package dev.headcount.processor.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonParser;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Scripts;
import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
  private static final String MODELS = Compiled.EXAMPLES.resolve("models").toString();
  private static final String RUN = "src/test/resources/saved-runs/format-1/OneThirdMajority.json";

  private record Ended(int status, String out, String err) {}

  @TempDir Path folder;

  private static Ended run(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    return new Ended(
        Main.run(new PrintWriter(out), new PrintWriter(err), arguments),
        out.toString(),
        err.toString());
  }

  private String sample(String members) {
    return Compiled.write(folder.resolve("Sample.java"), Compiled.IMPORTS + Snippets.model(members))
        .toString();
  }

  private Ended check(String... arguments) {
    return run(
        Stream.concat(
                Stream.of("check", "--reports", folder.resolve("reports").toString()),
                Stream.of(arguments))
            .toArray(String[]::new));
  }

  @Test
  void everyAcceptanceModelGetsItsVerdictAndItsSmallestRun() throws IOException {
    Ended ended = check("--json", MODELS);
    List<String> rows =
        ended
            .out
            .lines()
            .map(line -> JsonParser.parseString(line).getAsJsonObject())
            .map(
                json -> {
                  assertThat(json.get("seconds").getAsDouble()).isAtLeast(0.0);
                  return Stream.of("model", "property", "verdict", "processes", "steps")
                      .map(key -> json.has(key) ? json.get(key).getAsString() : "")
                      .collect(joining("\t"));
                })
            .toList();
    assertThat(rows)
        .containsExactlyElementsIn(
            Files.readAllLines(Path.of(MODELS, "expected.tsv")).stream().skip(1).toList());
    assertThat(ended.status).isEqualTo(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @Safety boolean safe() { return t >= 0; }                                            | 0 | HOLDS
          @Safety boolean safe() { return t > 0; }                                             | 1 | Sample.safe is violated
          @Safety boolean safe() { return t * t > 0; }                                         | 2 | Sample.java:11: error: [Headcount:NonLinear]
          @Initial boolean never() { return t < 0; }                                           | 3 | no initial state
          """)
  void theExitCodeTellsWhatHappened(String members, int status, String text) {
    Ended ended = check(sample(members));
    assertThat(ended.out + ended.err).contains(text);
    assertThat(ended.status).isEqualTo(status);
  }

  @Test
  void modelsAreCheckedSideBySideAndToldInOrder() {
    Path other =
        Compiled.write(
            folder.resolve("Other.java"),
            Compiled.IMPORTS + Snippets.model("").replace("Sample", "Other"));
    String file =
        sample("@Safety boolean b() { return total == 0; } @Safety boolean a() { return t >= 0; }");
    assertThat(check("--jobs", "3", file, other.toString()).out)
        .containsMatch("Sample.b .*\\n.*Sample.a .*\\n.*Other.safe ");
  }

  @Test
  void aSecondCheckUsesTheKeptProofUnlessItIsFresh() throws IOException {
    Path report = folder.resolve("reports/Sample/index.html");
    String file = sample("");
    check(file);
    check(file);
    assertThat(Files.readString(report)).contains("kept proof");
    check("--fresh", file);
    assertThat(Files.readString(report)).doesNotContain("kept proof");
  }

  @Test
  void invariantsArePrintedOnlyIfAskedForAndNeverAmongJson() {
    String file =
        sample(
            "@Transition void step(Node p) { p.ready = total < 0; total++; } @Safety boolean safe()"
                + " { return nodes.none(p -> p.ready); }");
    assertThat(check(file).out).doesNotContain("@Invariant");
    assertThat(check("--invariants", file).out)
        .contains("@Invariant\nboolean safeLemma1() {\n  return total >= 0;\n}");
    Ended ended = check("--invariants", "--json", file);
    assertThat(ended.out.lines().count()).isEqualTo(1);
    assertThat(ended.err).contains("safeLemma1");
  }

  @Test
  void aFileMayUseAGeneratedClassAndAllOfTheJdk() {
    Path user =
        Compiled.write(
            folder.resolve("User.java"),
            Compiled.IMPORTS
                + "class User { Object system = SampleCounterSystem.system(); java.sql.Date day;"
                + " }");
    assertThat(check(sample(""), user.toString()).status).isEqualTo(0);
  }

  @Test
  void aPropertyThatHoldsAgainstItsDeclarationDiffers() {
    Path file =
        Compiled.write(
            folder.resolve("Sample.java"),
            Compiled.IMPORTS
                + Snippets.model("").replace("@Protocol", "@Protocol(violates = \"safe\")"));
    assertThat(check(file.toString()).status).isEqualTo(1);
  }

  @Test
  void badInputIsExitTwoWithItsCause() throws IOException {
    Path latin =
        Files.write(
            folder.resolve("Latin.java"),
            (Compiled.IMPORTS + Snippets.model("int größe() { return 1; }"))
                .getBytes(java.nio.charset.StandardCharsets.ISO_8859_1));
    Map<Ended, String> cases =
        Map.of(
            run(),
            "Missing required subcommand",
            check("Nowhere.java"),
            "Nowhere.java does not exist",
            check("--timeout", "0", MODELS),
            "positive number",
            check("pom.xml"),
            "is not a .java file",
            check(Compiled.write(folder.resolve("Plain.java"), "class Plain {}").toString()),
            "no class is annotated",
            check(latin.toString()),
            "Latin.java:11: error: unmappable character",
            run("replay", "pom.xml", MODELS),
            "is not a saved run",
            run("explore", "--set", "x=1", sample("")),
            "--set x",
            run("bench", folder.toString()),
            "expected.tsv");
    cases.forEach(
        (ended, cause) -> {
          assertThat(ended.err).contains(cause);
          assertThat(List.of(ended.status, ended.out)).containsExactly(2, "").inOrder();
        });
    assertThat(check(latin.toString()).err).contains("name their encoding with --encoding");
    assertThat(check("--encoding", "ISO-8859-1", latin.toString()).status).isEqualTo(0);
  }

  @Test
  void anUnwritableReportFolderGetsOneSentenceAndKeepsTheVerdict() {
    Ended ended =
        run(
            "check",
            "--reports",
            Compiled.write(folder.resolve("file"), "").toString(),
            sample("@Reachable boolean more() { return t > 1; }"));
    assertThat(ended.err).matches("Headcount cannot write [^\n]* name a writable folder [^\n]*\n");
    assertThat(ended.status).isEqualTo(0);
  }

  @Test
  void aZ3ThatCannotLoadGetsOneSentence() throws Exception {
    String withoutZ3 =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> !entry.contains("z3-turnkey"))
            .collect(joining(File.pathSeparator));
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                withoutZ3,
                Main.class.getName(),
                "check",
                "--reports",
                folder.toString(),
                sample(""))
            .redirectErrorStream(true)
            .start();
    assertThat(new String(child.getInputStream().readAllBytes(), UTF_8))
        .containsMatch(
            "Sample.safe is unknown: Z3 could not be loaded [^\n"
                + "]*glibc 2.34.*macOS 13.*Windows on x86 or x64.*put tools.aqua:z3-turnkey on the"
                + " class path");
    assertThat(child.waitFor()).isEqualTo(3);
  }

  @Test
  void z3ParsesAndSolvesTheExports() throws IOException {
    Ended ended =
        run(
            "export",
            "--output",
            folder.toString(),
            MODELS + "/OneThird.java",
            MODELS + "/OneThirdMajority.java",
            MODELS + "/ByzantineBroadcast.java",
            MODELS + "/SendReceiveBroadcast.java",
            MODELS + "/SendReceiveBroadcastOffByOne.java",
            MODELS + "/Mesi.java");
    List<String> withRuns = new ArrayList<>();
    for (Path file : ended.out.lines().map(Path::of).toList()) {
      List<String> answer = Scripts.run(Files.readString(file), Budget.of(Duration.ofMinutes(1)));
      assertThat(answer).isAnyOf(List.of("sat"), List.of("unsat"));
      if (answer.contains("unsat")) {
        withRuns.add(
            folder.relativize(file.getParent()).toString().replace(File.separatorChar, '.'));
      }
    }
    assertThat(ended.out.lines().count()).isEqualTo(23);
    assertThat(withRuns)
        .containsExactly(
            "models.OneThird.everyoneDecides",
            "models.OneThirdMajority.everyoneDecides",
            "models.OneThirdMajority.agreement",
            "models.OneThirdMajority.irrevocability",
            "models.OneThirdMajority.emptyCounters",
            "models.SendReceiveBroadcastOffByOne.unforgeability");
  }

  @Test
  void exploreFindsWhatIsThereAtItsSizes() {
    String file =
        sample("@Safety boolean safe() { return nodes.count(p -> p.phase == Phase.BUSY) < 2; }");
    assertThat(run("explore", "--processes", "1", "--set", "t=0", file))
        .isEqualTo(
            new Ended(
                0,
                """
                Sample with nodes=0 t=0: 1 states
                Sample with nodes=1 t=0: 2 states
                Sample: no run at these sizes for safe
                """,
                ""));
    Ended larger = run("explore", "--set", "nodes=2", file);
    assertThat(larger.out).contains("Sample.safe is violated with 2 nodes, after 2 steps");
    assertThat(larger.status).isEqualTo(1);
    assertThat(run("explore", "--max-states", "1", "--processes", "1", file).status).isEqualTo(3);
  }

  @Test
  void exploreSaysWhenANumberHasNoBound() {
    String file =
        sample(
            "@Transition void up() { assume(total % 2 == 0); total += 3; } @Transition void down()"
                + " { assume(total % 2 == 1); total--; }");
    Ended endless = run("explore", "--processes", "0", "--set", "t=0", "--max-states", "50", file);
    assertThat(endless.out).contains("cut short; total seems unbounded");
    assertThat(endless.err).contains("repeating up, down");
    String capped = sample("@Transition void up() { assume(total < 500); total++; }");
    assertThat(run("explore", "--processes", "0", "--set", "t=0", "--max-states", "50", capped).out)
        .doesNotContain("unbounded");
  }

  @Test
  void exploreKeepsWhatItFoundWhenItsTimeRunsOut() {
    String file =
        sample(
            "@Transition void step() { total += chooseInt(1, 9_000); } @Safety boolean safe() {"
                + " return total != 3; }");
    Ended ended =
        run("explore", "--timeout", "2", "--max-states", "2000000000", "--set", "t=0", file);
    assertThat(ended.out)
        .containsMatch(
            "(?s)Sample.safe is violated with 0 nodes, after 1 step.*stopped, out of time");
    assertThat(ended.status).isEqualTo(1);
  }

  @Test
  void replayPlaysASavedRunOrSaysWhereItStops() {
    Ended same = run("replay", RUN, MODELS + "/OneThird.java", MODELS + "/OneThirdMajority.java");
    assertThat(same.out).startsWith("OneThirdMajority.agreement is violated with 3 nodes");
    assertThat(same.status).isEqualTo(0);
    Ended mended = run("replay", RUN, MODELS + "/OneThird.java");
    assertThat(mended.out).startsWith("The run does not fit OneThird at step 1 (round)");
    assertThat(mended.status).isEqualTo(1);
  }
}
