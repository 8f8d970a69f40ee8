package dev.headcount.internal.verify;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.replay.Misfit;
import dev.headcount.internal.replay.Replay;

/**
 * The answer for one property. A verdict other than unknown cannot be built without its evidence.
 */
public sealed interface Outcome {
  /**
   * The property's goal cannot be reached. The advice, if not empty, names counters that would have
   * sufficed.
   */
  record Unreachable(String engine, Certificate certificate, String advice) implements Outcome {}

  /** It can. The run is the smallest, unless time ran out while shrinking it. */
  record Reached(String engine, Replay replay, boolean isSmallest) implements Outcome {
    public Reached {
      if (!replay.reachesGoal()) {
        throw new Misfit("The run was played to its end, but the property's method did not agree");
      }
    }
  }

  /** Neither is known. The cause says why, and what to try. */
  record Unknown(String cause) implements Outcome {}
}
