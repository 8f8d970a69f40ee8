package dev.headcount.internal.examine;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.InductiveInvariant;
import dev.headcount.internal.fixture.Lock;
import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.replay.Run;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class CrossExaminationTest {
  /** The proof that one client fits, held against some code. */
  private static Examination examine(Class<? extends Lock> code) {
    LockSystem lock = new LockSystem(1, code);
    Certificate certificate =
        Certificate.check(
            lock.question(), new InductiveInvariant(lock.invariant()), LockSystem.budget());
    return new CrossExamination(lock.model, lock.code(), budget -> Optional.empty())
        .of(lock.property(), certificate, LockSystem.budget());
  }

  @Test
  void theRightCodeAgrees() {
    assertThat(((Examination.Agreed) examine(Lock.class)).steps()).isGreaterThan(10);
  }

  @Test
  void codeThatBreaksThePropertyRefutesTheProof() {
    Run run = ((Examination.Refuted) examine(Lock.Roomy.class)).run();
    assertThat(List.of(run.processes(), run.steps())).containsExactly(2, 2);
  }

  @Test
  void codeWithAnotherStepDiffers() {
    assertThat(((Examination.Differs) examine(Lock.Forgetful.class)).where())
        .startsWith("leave (Lock.java:1) takes a step that the proof leaves out");
  }
}
