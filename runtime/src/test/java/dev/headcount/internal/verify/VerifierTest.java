package dev.headcount.internal.verify;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.fixture.Lock;
import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.prove.Portfolio;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class VerifierTest {
  private static VerificationResult check(LockSystem lock, Portfolio portfolio) {
    return new Verifier(lock.model, lock.code(), portfolio)
        .check(lock.property(), Duration.ofMinutes(1), stage -> {});
  }

  @Test
  void holdsWithACertificateAndViolatedWithARun() {
    assertThat(check(LockSystem.safe(), Portfolio.standard()).status())
        .isEqualTo(VerificationResult.Status.HOLDS);
    VerificationResult broken = check(LockSystem.broken(), Portfolio.standard());
    assertThat(broken.status()).isEqualTo(VerificationResult.Status.VIOLATED);
    assertThat(broken.run().orElseThrow().steps()).isEqualTo(2);
    assertThat(broken.isAsDeclared()).isFalse();
  }

  @Test
  void aPathThatTheCodeDoesNotFollowIsNoViolation() {
    assertThat(
            ((Outcome.Unknown) check(new LockSystem(2, Lock.class), Portfolio.standard()).outcome())
                .cause())
        .contains("bytecode does not follow it. ");
  }

  @Test
  void aProofThatTheCodeRefutesIsAViolation() {
    VerificationResult result = check(new LockSystem(1, Lock.Roomy.class), Portfolio.standard());
    assertThat(result.status()).isEqualTo(VerificationResult.Status.VIOLATED);
    assertThat(result.engine()).isEqualTo(Outcome.Reached.CROSS_EXAMINATION);
  }

  @Test
  void noEngineIsNoVerdict() {
    assertThat(check(LockSystem.safe(), new Portfolio(List.of())).status())
        .isEqualTo(VerificationResult.Status.UNKNOWN);
  }
}
