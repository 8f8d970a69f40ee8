package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.headcount.internal.invariants.Invariants;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.equation.StateEquationSolving;
import dev.headcount.internal.prove.horn.Spacer;
import dev.headcount.internal.prove.induction.InductionProver;
import dev.headcount.internal.prove.predicates.ClauseLearning;
import dev.headcount.internal.prove.views.ViewLearning;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.verify.VerificationResult;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What is given back can be pasted into the model, and plain induction then finds the proof. */
class InvariantsTest {
  private static final Duration LIMIT = Duration.ofMinutes(1);

  private static final String TICKETS =
      """
      @Shared int serving;
      @Transition void take(Node p) { assume(p.phase == Phase.IDLE); p.phase = Phase.BUSY; p.heard = total++; }
      @Transition void enter(Node p) { assume(p.phase == Phase.BUSY && p.heard == serving); p.ready = true; }
      @Transition void leave(Node p) { assume(p.ready); p.ready = false; p.phase = Phase.IDLE; serving++; }
      @Safety boolean safe() { return nodes.all(p -> nodes.all(q -> p == q || !p.ready || !q.ready)); }
      """;

  private static final String QUORUM =
      """
      @Transition void vote(Node p) { assume(p.phase == Phase.IDLE); p.phase = Phase.BUSY; total++; }
      @Transition void learn(Node p) { assume(total > t); p.ready = true; }
      @Safety boolean safe() { return nodes.none(p -> p.ready) || nodes.size() > t; }
      """;

  private static final String OWNER =
      """
      @Shared Node owner;
      @Transition void lock(Node p) { assume(owner == null); owner = p; p.phase = Phase.BUSY; }
      @Transition void enter(Node p) { assume(p.phase == Phase.BUSY); p.ready = true; }
      @Transition void unlock(Node p) { assume(p.ready); owner = null; p.ready = false; p.phase = Phase.IDLE; }
      @Safety boolean safe() { return nodes.count(p -> p.ready) <= 1; }
      """;

  private static final String HISTORY =
      """
      @Shared boolean open;
      @Shared Node keeper;
      @Transition void unlock(Node p) { open = true; keeper = p; total = 1; }
      @Transition void lock() { open = false; }
      @Transition void enter(Node p) { assume(total == 1); p.ready = true; }
      @Safety boolean safe() { return nodes.none(p -> p.ready) || once(() -> open && keeper != null); }
      """;

  static Stream<Arguments> proofs() {
    return Stream.of(
        Arguments.of(TICKETS, Portfolio.standard(), "p.heard"),
        Arguments.of(QUORUM, only(new Spacer()), "nodes.count("),
        Arguments.of(QUORUM, only(new StateEquationSolving()), "nodes.count("),
        Arguments.of(OWNER, only(new ViewLearning()), "owner"),
        Arguments.of(
            HISTORY, only(new ClauseLearning()), "Model.once(() -> keeper != null && open)"));
  }

  private static Portfolio only(Engine engine) {
    return new Portfolio(List.of(engine));
  }

  private static VerificationResult check(Compiled compiled, Portfolio portfolio) {
    VerificationResult result =
        compiled
            .inspect(compiled.model(), portfolio)
            .check(compiled.model().spec().property("safe"), LIMIT);
    assertWithMessage(Explanation.of(result))
        .that(result.status())
        .isEqualTo(VerificationResult.Status.HOLDS);
    return result;
  }

  private static boolean isInductive(RelationalSpec spec) {
    InductionProver prover = new InductionProver(spec);
    return spec.properties().stream()
        .map(Property::name)
        .allMatch(name -> prover.proveStated(name, Budget.of(LIMIT)).containsKey(name));
  }

  private static RelationalSpec pasted(String members, String methods) {
    return Compiled.of(Snippets.model(members + methods)).model().relational();
  }

  @ParameterizedTest
  @MethodSource("proofs")
  void theMinimizedMethodsGiveTheProof(String members, Portfolio portfolio, String mentioned) {
    Compiled compiled = Compiled.of(Snippets.model(members));
    assertThat(isInductive(compiled.model().relational())).isFalse();

    String methods =
        new Invariants(compiled.model(), compiled.loader())
            .minimized(List.of(check(compiled, portfolio)), LIMIT);

    assertThat(methods)
        .containsMatch("^// Sample.safe: plain induction proves it with (this|these).\n");
    assertThat(methods).contains(mentioned);
    assertWithMessage(methods).that(isInductive(pasted(members, methods))).isTrue();
    assertWithMessage(methods)
        .that(isInductive(pasted(members, methods.substring(0, methods.lastIndexOf("@Invariant")))))
        .isFalse();
  }

  @Test
  void theReportHasMethodsWithNewNames() throws IOException {
    String members =
        QUORUM
            + "@Invariant boolean counted() { return total >= 0; } int safeLemma1() { return 0;"
            + " }\n";
    Compiled compiled = Compiled.of(Snippets.model(members));
    check(compiled, only(new ClauseLearning()));

    String page = Files.readString(compiled.folder().resolve("reports/Sample/index.html"));
    Matcher listing =
        Pattern.compile("<pre>(@Invariant\nboolean safeLemma2[^<]*)</pre>").matcher(page);
    assertWithMessage(page).that(listing.find()).isTrue();
    String methods =
        listing.group(1).replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&");
    assertThat(methods).doesNotContain("return total >= 0;");
    assertWithMessage(methods).that(isInductive(pasted(members, methods))).isTrue();
  }
}
