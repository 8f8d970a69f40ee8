package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.ExcludedViews;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.horn.Spacer;
import dev.headcount.internal.prove.views.ViewLearning;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.TransitionSystem;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Deliberately wrong specifications: each is read from one source, and held against the bytecode of
 * another.
 */
class MisreadingTest {
  private static final String LOCK =
      Snippets.model(
              """
              @Transition void enter(Node p) { assume(total == 0 && p.phase == Phase.IDLE); total = 1; p.phase = Phase.BUSY; }
              @Transition void leave(Node p) { assume(p.phase == Phase.BUSY); total = 0; p.phase = Phase.IDLE; }
              @Safety boolean safe() { return nodes.count(p -> p.phase == Phase.BUSY) < 2; }
              @Reachable boolean crowded() { return total > 1 && nodes.any(p -> p.ready); }
              """)
          .replace("@Parameter int t;", "");

  private static final String ROUNDS =
      Snippets.model(
          """
          @Transition void round() { nodes.forEach(p -> { if (chooseInt(0, nodes.size()) > t + 1) p.phase = Phase.BUSY; }); }
          @Safety boolean safe() { return nodes.size() > t || nodes.none(p -> p.phase == Phase.BUSY); }
          """);

  private static VerificationResult check(
      String read, String from, String to, String property, Engine... engines) {
    assertThat(read).contains(from);
    CompiledModel model = Compiled.of(read).model();
    return Compiled.of(read.replace(from, to))
        .inspect(
            model, engines.length == 0 ? Portfolio.standard() : new Portfolio(List.of(engines)))
        .check(model.spec().property(property), Duration.ofSeconds(30));
  }

  private static void assertMisread(VerificationResult result, String where) {
    assertThat(Explanation.of(result))
        .containsMatch("(?s)is unknown: Headcount misread the model.*" + where);
    assertThat(result.status()).isEqualTo(VerificationResult.Status.UNKNOWN);
  }

  @Test
  void aRealViolationWinsOverTheProof() {
    VerificationResult result = check(LOCK, "total == 0 && ", "", "safe");
    assertThat(result.status()).isEqualTo(VerificationResult.Status.VIOLATED);
    assertThat(Explanation.of(result))
        .startsWith("Sample.safe is violated with 2 nodes, after 2 steps");
    assertThat(Explanation.of(result)).contains("This run refutes a proof");
    assertThat(Explanation.of(result)).doesNotContain("there may be a smaller one");
  }

  @Test
  void aRealRunWinsOverUnreachable() {
    VerificationResult result = check(LOCK, "total = 0;", "total = 2; p.ready = true;", "crowded");
    assertThat(result.status()).isEqualTo(VerificationResult.Status.HOLDS);
    assertThat(result.run().orElseThrow().steps()).isEqualTo(2);
  }

  @Test
  void aPropertyThatWasMisreadIsJudgedByItsMethod() {
    assertThat(check(LOCK, "BUSY) < 2", "BUSY) < 1", "safe").status())
        .isEqualTo(VerificationResult.Status.VIOLATED);
  }

  @Test
  void aDeepViolationIsFoundByWalking() {
    String model =
        Snippets.model(
            "@Transition void step(Node p) { p.heard++; total += 2; } @Safety boolean safe() {"
                + " return total % 2 == 0; }");
    assertThat(check(model, "total += 2", "total += total == 60 ? 1 : 2", "safe").status())
        .isEqualTo(VerificationResult.Status.VIOLATED);
  }

  @Test
  void aModelWithNoSmallInstanceIsExaminedAtItsLeastSize() {
    String model =
        LOCK.replace("@Safety", "@Initial boolean many() { return nodes.size() >= 40; } @Safety");
    assertThat(check(model, "total == 0 && ", "", "safe").run().orElseThrow().processes())
        .isEqualTo(40);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          total = 0; p.phase          | total = -1; p.phase                   | leave \\(Source0.java:\\d+\\) takes a step.*steps +enter\\(0\\) leave\\(0\\).*after +total=-1
          @Shared int total;          | @Shared int total = chooseInt(-1, 0); | a first state.*total=-1
          total = 0; p.phase          | p.ready = true; total = 0; p.phase    | local state Node.phase=IDLE, ready=true.*has no counter
          assume(p.phase == Phase.BUSY); | assume(p.phase == Phase.BUSY); assert total == 0; | an assert fails in leave
          """)
  void anyOtherDifferenceIsUnknownAndSaysWhere(String from, String to, String where) {
    assertMisread(check(LOCK, from, to, "safe"), where);
  }

  @Test
  void codeThatThrowsIsADifference() {
    assertMisread(
        check(
            LOCK,
            "@Shared int total;",
            "@Shared int total; static { Integer.parseInt(\"x\"); }",
            "safe"),
        "NumberFormatException");
  }

  @Test
  void aRoundIsHeldAgainstItsFlows() {
    assertMisread(check(ROUNDS, "> t + 1", "> t", "safe"), "round .* takes a step");
  }

  @Test
  void aProofOnDeclaredCountersIsHeldAgainstThem() {
    String model =
        LOCK.replace(
            "@Safety",
            "@Counter int busy() { return nodes.count(p -> p.phase == Phase.BUSY); } @Safety");
    assertMisread(check(model, "total = 1;", "total = 2;", "safe"), "enter .* takes a step");
  }

  @Test
  void viewsAreHeldAgainstTheirNamedProcesses() {
    Outcome honest = check(LOCK, "total = 1;", "total = 1;", "safe", new ViewLearning()).outcome();
    assertThat(((Certificate) ((Outcome.Unreachable) honest).certificate()).proof())
        .isInstanceOf(ExcludedViews.class);
    assertMisread(
        check(LOCK, "total = 1;", "total = 2;", "safe", new ViewLearning()),
        "enter .* takes a step");
  }

  @Test
  void aFalseLemmaUndoesTheProofsThatAssumeIt() {
    String model =
        LOCK.replace("@Safety", "@Invariant boolean binary() { return total < 2; } @Safety");
    assertMisread(check(model, "total < 2", "total < 1", "safe", new Spacer()), "rests on binary");
  }

  @Test
  void aMisreadHistoryIsFoundThoughEveryStateWasSeenBefore() {
    String model =
        LOCK.replace(
            "@Safety",
            "@Safety boolean past() { return total == 0 || once(() -> total == 1); } @Safety");
    assertThat(
            check(
                    model,
                    "total == 0 || once(() -> total == 1)",
                    "total == 1 || !once(() -> total == 1)",
                    "past")
                .run()
                .orElseThrow()
                .steps())
        .isEqualTo(2);
  }

  @Test
  void anOverflowElsewhereExcusesNoDifference() {
    String model =
        LOCK.replace(
            "@Safety", "@Shared int big = 1; @Transition void grow() { big *= 100_000; } @Safety");
    assertThat(check(model, "big = 1", "big = 1", "safe").status())
        .isEqualTo(VerificationResult.Status.HOLDS);
    assertMisread(check(model, "total = 1;", "total = 2;", "safe"), "enter .* takes a step");
  }

  @Test
  void aPopulatedInstanceIsSampledThoughTheEmptyOneIsTheOnlySmallOne() {
    String model =
        LOCK.replace(
            "@Safety",
            "@Initial boolean many() { return nodes.size() == 0 || nodes.size() > 30; } @Safety");
    assertThat(check(model, "total == 0 && ", "", "safe").run().orElseThrow().processes())
        .isEqualTo(31);
  }

  @Test
  void aCounterSystemThatLacksALocalStateIsRefusedBeyondTheSample() {
    Compiled compiled =
        Compiled.of(
            Snippets.model(
                """
                @Transition void step(Node p) { p.ready = nodes.size() > 100; }
                @Safety boolean safe() { return nodes.none(p -> p.ready); }
                """));
    CompiledModel whole = compiled.model();
    Term lost = whole.states().get(1).counter();
    TransitionSystem exact = whole.exact();
    TransitionSystem without =
        new TransitionSystem(
            exact.variables(),
            exact.initial(),
            exact.conservation(),
            exact.steps().stream().filter(step -> !step.updates().containsKey(lost)).toList(),
            exact.monitors(),
            exact.goals(),
            exact.activation());
    CompiledModel lacking =
        new CompiledModel(
            whole.relational(),
            whole.fit(),
            List.of(),
            whole.spec(),
            whole.states().subList(0, 1),
            List.of(),
            without,
            whole.thresholds(),
            null);
    assertMisread(
        compiled
            .inspect(lacking, new Portfolio(List.of(new Spacer())))
            .check(whole.spec().property("safe"), Duration.ofSeconds(30)),
        "The transition step keeps to the local states");
  }

  @Test
  void theReportSaysHowMuchWasCompared() throws IOException {
    Compiled compiled = Compiled.of(LOCK);
    assertThat(compiled.check("safe").status()).isEqualTo(VerificationResult.Status.HOLDS);
    assertThat(Files.readString(compiled.folder().resolve("reports/Sample/index.html")))
        .containsMatch(
            "with up to \\d processes: the property in [1-9][\\d,]+ visited states, the proof in"
                + " [1-9]\\d different states, and [1-9]\\d different steps");
  }
}
