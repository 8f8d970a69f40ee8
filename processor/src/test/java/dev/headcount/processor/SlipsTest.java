package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.verify.VerificationResult;
import dev.headcount.internal.verify.Verifier;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What people do by accident, and the ways in which their files and names differ. */
class SlipsTest {
  private static final String COUNTING =
      """
      @Protocol class %s {
        @Process static class Node { @EnumArray boolean on; }
        final Group<Node> nodes = Group.of(Node::new);
        @Transition void turnOn(Node p) { p.on = true; }
        @Safety boolean few() { return nodes.count(p -> p.on) < %d; }
      }
      """;

  private static void assertOnlyError(Compiled compiled, String text) {
    assertThat(compiled.errors()).hasSize(1);
    assertThat(compiled.errors().get(0)).contains(text);
  }

  @Test
  void aWildcardImportOfProcessNamesTheImportToAdd() {
    assertThat(
            String.join(
                "\n",
                Compiled.attempt("import dev.headcount.*;\n" + COUNTING.formatted("M", 2))
                    .errors()))
        .containsMatch(
            "Source0.java:3: error: .Headcount:ProcessImport.*import dev.headcount.Process;");
  }

  @Test
  void aMissingImportOfProcessIsJavacsErrorOnTheAnnotation() {
    String imports =
        Stream.of("Protocol", "EnumArray", "Group", "Transition", "Safety")
            .map(name -> "import dev.headcount." + name + ";")
            .collect(joining());
    assertThat(
            String.join(
                "\n", Compiled.attempt(imports + "\n" + COUNTING.formatted("M", 2)).errors()))
        .contains(
            "Source0.java:3: error: incompatible types: java.lang.Process cannot be converted");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @Transition void step() { total = missing; }                  | cannot find symbol
          @Transition void step() { total = true; }                     | incompatible types
          @Transition void step() { nodes.forEach(p -> p.nothing()); }  | cannot find symbol
          @Transition void step(Missing m) {}                           | cannot find symbol
          @Shared Missing thing;                                        | cannot find symbol
          @Transition void step() { int x; total = x; }                 | might not have been initialized
          @Safety boolean safe() { if (t > 0) return true; }            | missing return statement
          @Safety boolean safe() { }                                    | missing return statement
          @Transition void step() { return; total++; }                  | unreachable statement
          @Transition void step() { break; }                            | break outside
          @Transition void step() { int x = 0; x++; assume(nodes.any(p -> x > 0)); } | effectively final
          void unused() { int x = ""; }                                 | incompatible types
          """)
  void aPlainJavaErrorIsJavacsAloneAndComesOnce(String member, String message) {
    assertOnlyError(Compiled.attempt(Snippets.model(member)), message);
  }

  @Test
  void aModelMayMentionItsOwnGeneratedClass() {
    Compiled compiled =
        Compiled.of(
            Snippets.model("static Object system() { return SampleCounterSystem.system(); }"));
    assertThat(compiled.check("safe").status()).isEqualTo(VerificationResult.Status.HOLDS);
  }

  @Test
  void privateMembersWork() {
    Compiled compiled =
        Compiled.of(
            """
            @Protocol class M {
              private enum Mode { OFF, ON }
              @Process private static class Node { @EnumArray private boolean on; private Node() {} }
              private final Group<Node> nodes = Group.of(Node::new);
              @Shared private Mode mode = Mode.OFF;
              private M() {}
              @Transition private void turnOn(Node p, Mode next) { p.on = true; mode = next; }
              @Safety private boolean few() { return mode == Mode.OFF || nodes.count(p -> p.on) < 2; }
            }\
            """);
    assertThat(compiled.check("few").run().orElseThrow().steps()).isEqualTo(2);
  }

  @Test
  void nestedModelsAndModelsWithOneNameEachGetTheirOwnClasses() throws Exception {
    Compiled compiled =
        Compiled.of(
            "package a; " + Compiled.IMPORTS + COUNTING.formatted("M", 1),
            "package b; " + Compiled.IMPORTS + COUNTING.formatted("M", 2),
            "class Outer { static " + COUNTING.formatted("M", 3) + "}");
    assertThat(
            compiled.models().stream()
                .map(model -> compiled.check(model, "few").run().orElseThrow().processes())
                .toList())
        .containsExactly(1, 2, 3)
        .inOrder();
    for (String generated : List.of("a.M", "b.M", "Outer_M")) {
      assertThat(compiled.system(generated + "CounterSystem").variables()).hasSize(3);
      assertThat(
              compiled
                  .loader()
                  .loadClass(generated + "SafetyTest")
                  .getDeclaredMethod("few")
                  .isAnnotationPresent(Test.class))
          .isTrue();
    }
    try (Stream<Path> reports = Files.list(compiled.folder().resolve("reports"))) {
      assertThat(reports.filter(Files::isDirectory).count()).isEqualTo(3);
    }
  }

  @Test
  void aGeneratedNameThatIsTakenIsAnError() {
    assertOnlyError(
        Compiled.attempt(COUNTING.formatted("M", 1) + "class MCounterSystem {}"),
        "[Headcount:NameClash]");
  }

  @Test
  void namesCannotCollideInSmtLibOrInGeneratedCode() throws Exception {
    Compiled compiled =
        Compiled.of(
            """
            enum Data { and, div, Int }
            class Map {} class Math {} class String {} class Test {} class Checker {} class System {}
            @Protocol(violates = "größe") class State {
              enum Long { ite, not }
              @Process static class State$ { @EnumArray Data let = Data.and; @EnumArray boolean größe; }
              final Group<State$> forall = Group.of(State$::new);
              @Shared int and, div, hashCode, values, now, next, $x, größe, entry, dev, java, ℕ𝓍;
              @Shared Data mod = Data.Int;
              @Shared Long State = Long.ite;
              @Parameter int reachable, invariant, step;
              @Counter int and() { return forall.count(p -> p.größe); }
              @Counter int forallSize() { return forall.count(p -> p.let == Data.div); }
              @Transition void canStep(State$ and) { and.größe = true; and.let = Data.div; this.and++; größe += 2; }
              @Transition void canStep(boolean div) { this.div = div ? größe / 3 : 0; }
              @Transition void system() { assume(and > step); State = Long.not; }
              @Safety boolean printWarnings() { return and >= and() && reachable + invariant >= 0; }
              @Safety boolean größe() { return größe < 4; }
            }\
            """);
    assertThat(compiled.check("printWarnings").status()).isEqualTo(VerificationResult.Status.HOLDS);
    assertThat(Explanation.of(compiled.check("größe")))
        .startsWith("State.größe is violated with 1 state$, after 2 steps");
    assertThat(compiled.system("StateCounterSystem").variables())
        .containsAtLeast("größe", "and", "and()");
    assertThat(compiled.loader().loadClass("StateSafetyTest").getDeclaredMethod("größe"))
        .isNotNull();
  }

  @Test
  void crlfTabsAndADeclaredEncodingKeepNamesAndLines() throws IOException {
    String source =
        (Compiled.IMPORTS + COUNTING.formatted("M", 1))
            .replace("few", "wenigä")
            .replace("  ", "\t")
            .replace("\n", "\r\n");
    Compiled compiled =
        Compiled.ofFiles(
                List.of(
                    Files.writeString(
                        Compiled.freshFolder().resolve("M.java"),
                        source,
                        StandardCharsets.ISO_8859_1)),
                "-encoding",
                "ISO-8859-1")
            .orFail();
    assertThat(Explanation.of(compiled.check("wenigä")))
        .containsMatch(
            "^M.wenigä is violated .* \\(M.java:5\\)(.|\n)*nodes.count\\(p -> p.on\\) < 1 +false");
  }

  @Test
  void aTransitionThatCanNeverBeTakenIsAWarning() {
    Compiled compiled =
        Compiled.of(
            Snippets.model(
                """
                @Transition void count() { assume(total < 3); total++; }
                @Transition void never(Node p) { assume(p.ready); }
                @Transition void tooHigh() { assume(total > 3); }\
                """));
    assertThat(compiled.diagnostics().toString())
        .containsMatch(
            "Source0.java:12: warning: .Headcount:DeadTransition. never can never be taken");
    assertThat(compiled.inspect(compiled.model(), Portfolio.standard()).warnings())
        .containsExactly(
            "Source0.java:13: warning: [Headcount:DeadTransition] "
                + Verifier.neverTaken(compiled.model().spec(), compiled.model().spec().move(2)));
  }
}
