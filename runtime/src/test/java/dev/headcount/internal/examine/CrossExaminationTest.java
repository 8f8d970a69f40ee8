package dev.headcount.internal.examine;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;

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

  /** The same proof on the relational specification, with an invariant on the holders. */
  private static Examination examine(Class<? extends Lock> code, int mostHolders) {
    LockSystem lock = new LockSystem(1, code);
    return new CrossExamination(lock.model, lock.code(), budget -> Optional.empty())
        .of(
            lock.property(),
            List.of(LockSystem.PROPERTY),
            atMost(lock.holders, number(mostHolders)),
            LockSystem.budget());
  }

  @Test
  void aRelationalProofIsHeldAgainstTheCodeToo() {
    assertThat(((Examination.Agreed) examine(Lock.class, 1)).steps()).isGreaterThan(10);
    assertThat(examine(Lock.Roomy.class, 1)).isInstanceOf(Examination.Refuted.class);
    assertThat(((Examination.Differs) examine(Lock.Forgetful.class, 1)).where())
        .startsWith("leave (Lock.java:1) takes a step that leaves holders otherwise");
    assertThat(((Examination.Differs) examine(Lock.class, 0)).where())
        .startsWith("the certified invariant is false");
  }
}
