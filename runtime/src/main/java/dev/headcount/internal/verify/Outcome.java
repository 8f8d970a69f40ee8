package dev.headcount.internal.verify;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.CheckedProof;
import dev.headcount.internal.certify.LocalStateClosure;
import dev.headcount.internal.examine.Examination;
import dev.headcount.internal.replay.Replay;
import org.jspecify.annotations.Nullable;

/**
 * The answer for one property. A verdict other than unknown cannot be built without its evidence.
 */
public sealed interface Outcome {
  /**
   * The property's goal cannot be reached. The advice, if not empty, names counters that would have
   * sufficed.
   *
   * @param closure what a proof on counters rests on
   */
  record Unreachable(
      String engine,
      CheckedProof certificate,
      @Nullable LocalStateClosure closure,
      Examination.Agreed examination,
      String advice)
      implements Outcome {
    public Unreachable {
      if (closure == null
          && certificate instanceof Certificate own
          && own.claim().instance() == null) {
        throw new IllegalArgumentException(
            "A proof on counters needs the closure of their local states");
      }
    }
  }

  /** It can. The run is not known to be the smallest if a search was cut short. */
  record Reached(String engine, Replay replay, boolean isSmallest) implements Outcome {
    /** What stands for the engine if the run refutes a proof. */
    public static final String CROSS_EXAMINATION = "cross-examination";

    public Reached {
      replay.requireGoal();
    }

    /** Whether no search need go on: it is the smallest, or has refuted a proof. */
    boolean isFinal() {
      return isSmallest || engine.equals(CROSS_EXAMINATION);
    }
  }

  /** Neither is known. The cause says why, and what to try. */
  record Unknown(String cause) implements Outcome {}
}
