package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.induction.InductionProver;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.SavedRuns;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.report.RunExplanation;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.VerificationResult;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Output that the manual shows: lines with verdicts, and then a run or a step that breaks
 * induction.
 */
final class ShownOutput {
  private static final Path RUNS = Path.of("src/test/resources/manual");
  private static final Pattern VERDICT =
      Pattern.compile("(?m)^(HOLDS|VIOLATED|UNKNOWN) +(\\w+)\\.(\\w+)  \\(.*\\)\n");
  private static final Pattern HEADLINE = Pattern.compile("(\\w+)\\.(\\w+) is violated");

  private final Compiled compiled;
  private final String text;
  private final boolean isOfExamples;

  private ShownOutput(Compiled compiled, String text, boolean isOfExamples) {
    this.compiled = compiled;
    this.text = text;
    this.isOfExamples = isOfExamples;
  }

  static ShownOutput of(Compiled compiled, String text) {
    return new ShownOutput(compiled, text, false);
  }

  /** The examples' own tests hold each verdict against the declared one, so that is compared. */
  static ShownOutput ofExamples(String text) {
    return new ShownOutput(Compiled.examples(), text, true);
  }

  /** Equally small runs may differ between searches, so the manual shows saved ones. */
  static Replay savedRun(Compiled compiled, String model, String property) {
    Replay replay =
        Replay.play(
            Bytecode.of(compiled.model(model).relational(), compiled.loader()),
            SavedRuns.read(RUNS.resolve(model + "." + property + ".json")));
    assertThat(replay.reachesGoal()).isTrue();
    return replay;
  }

  void verify() {
    String details = VERDICT.matcher(text).replaceAll("").strip();
    ReportingVerifier verifier = compiled.inspect(compiled.model(), Portfolio.standard());
    for (MatchResult line : VERDICT.matcher(text).results().toList()) {
      CompiledModel model = compiled.model(line.group(2));
      Property property = model.spec().property(line.group(3));
      if (line.group(1).equals("UNKNOWN")) {
        verifyStep(model, property.name(), details);
        return;
      }
      if (isOfExamples) {
        assertThat(line.group(1)).isEqualTo(property.expectedToFail() ? "VIOLATED" : "HOLDS");
      } else {
        VerificationResult result = verifier.check(property, ReportingVerifier.DEFAULT_LIMIT);
        assertWithMessage(Explanation.of(result))
            .that(result.status().name())
            .isEqualTo(line.group(1));
      }
    }
    if (!details.isEmpty()) {
      Matcher headline = HEADLINE.matcher(details);
      assertWithMessage(details).that(headline.lookingAt()).isTrue();
      assertThat(RunExplanation.of(savedRun(compiled, headline.group(1), headline.group(2))))
          .startsWith(details);
    }
  }

  /** Inference fails only at the time limit, so this asks plain induction for its step. */
  private static void verifyStep(CompiledModel model, String property, String shown) {
    InductionProver prover = new InductionProver(model.relational());
    Budget budget = Budget.of(ReportingVerifier.DEFAULT_LIMIT);
    assertThat(prover.proveStated(property, budget)).isEmpty();
    assertThat(withoutNames(shown))
        .containsExactlyElementsIn(
            withoutNames(prover.explain(property, budget).orElseThrow().text(property)));
  }

  /** The solver is free to choose which process plays which part. */
  private static List<String> withoutNames(String step) {
    return step.replaceAll("(?<=[a-z]) \\d", "").lines().toList();
  }
}
