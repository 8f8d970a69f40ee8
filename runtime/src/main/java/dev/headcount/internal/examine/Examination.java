package dev.headcount.internal.examine;

import dev.headcount.internal.replay.Run;

/** What came of holding a proof against the bytecode. */
public sealed interface Examination {
  /**
   * All that was compared agrees.
   *
   * @param states how many were visited, with the property's method run in each
   * @param invariantStates in how many different states of the system the certified invariant was
   *     evaluated; for liveness, how many were searched for a lasso
   * @param steps how many different steps and first states were found in the proved system
   * @param mostProcesses the size of the largest instance
   * @param lassos on how many the method of a liveness property was compared with its formula
   */
  record Agreed(int states, int invariantStates, int steps, int mostProcesses, int lassos)
      implements Examination {
    /** For a proof about states. */
    public Agreed(int states, int invariantStates, int steps, int mostProcesses) {
      this(states, invariantStates, steps, mostProcesses, 0);
    }
  }

  /** The bytecode reaches the goal that was proved unreachable. */
  record Refuted(Run run, boolean isSmallest) implements Examination {}

  /** They differ in another way, which the text names. */
  record Differs(String where) implements Examination {}
}
