package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.instances.RunSize;
import dev.headcount.internal.report.Explanation;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Verdicts for models that counters do not decide. */
class RaceTest {
  private static Compiled model(String members) {
    return Compiled.of(
        Compiled.IMPORTS
            + """
            import java.util.*;
            @Protocol class Sample {
              record Note(Node from, int number) {}
              @Process static class Node { @Local int clock; }
              final Group<Node> nodes = Group.of(Node::new);
              @Shared final Set<Note> notes = new HashSet<>();
              @Transition void tick(Node p) { p.clock++; notes.add(new Note(p, p.clock)); }
            """
            + members
            + "}");
  }

  private static final String SAFE =
      "@Safety boolean safe() { return notes.stream().allMatch(n -> n.number() <= n.from().clock);"
          + " }";

  @Test
  void anInductivePropertyHoldsByACertificateThatWasExamined() {
    Outcome.Unreachable proof = (Outcome.Unreachable) model(SAFE).check("safe").outcome();
    assertThat(proof.certificate()).isInstanceOf(RelationalCertificate.class);
    assertThat(proof.examination().states()).isGreaterThan(0);
  }

  @Test
  void aRunIsCalledTheSmallestOnlyIfThatIsKnown() {
    Compiled compiled =
        model(
            """
            @Safety boolean few() { return notes.size() < 3; }
            @Safety boolean alone() { return notes.stream().allMatch(n -> n.number() <= notes.size() && notes.size() <= n.from().clock); }
            """);
    Outcome.Reached few = (Outcome.Reached) compiled.check("few").outcome();
    assertThat(RunSize.of(few.replay().run())).isEqualTo(new RunSize(1, 3));
    assertThat(few.isSmallest()).isTrue();
    // One node has no end of states, so no search can tell that it takes two.
    Outcome.Reached alone = (Outcome.Reached) compiled.check("alone").outcome();
    assertThat(RunSize.of(alone.replay().run())).isEqualTo(new RunSize(2, 2));
    assertThat(alone.isSmallest()).isFalse();
  }

  @Test
  void aModelThatCannotStartIsUnknownThoughItHasAProof() {
    VerificationResult result =
        model(
                SAFE
                    + """
                    @Initial boolean some() { return nodes.size() > 0; }
                    @Initial boolean late() { return nodes.all(p -> p.clock > 0); }
                    """)
            .check("safe");
    assertThat(result.status()).isEqualTo(VerificationResult.Status.UNKNOWN);
    assertThat(Explanation.of(result))
        .containsMatch("no initial state.* some .* and late .* conflict");
  }

  @Test
  void anUnknownSaysHowFarItSearchedAndWhichStepBreaksInduction() {
    Compiled compiled =
        model(
            """
            @Transition void leap(Node p) { assume(p.clock == 1_000_000_000); p.clock = -1; }
            @Safety boolean safe() { return nodes.all(p -> p.clock >= 0) || !notes.stream().anyMatch(n -> n.number() == 5); }
            """);
    VerificationResult result =
        compiled
            .inspect(compiled.model(), Portfolio.standard())
            .check(compiled.model().relational().property("safe"), Duration.ofSeconds(15));
    assertThat(result.status()).isEqualTo(VerificationResult.Status.UNKNOWN);
    assertThat(Explanation.of(result)).containsMatch("true in all runs of 1 node up to \\d+ steps");
    assertThat(Explanation.of(result)).contains("This step breaks it");
  }
}
