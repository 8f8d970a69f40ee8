package dev.headcount.check;

/** What is known of a property. */
public enum Verdict {
  /**
   * A proof for all sizes and parameters was checked again. For a {@code @Reachable}: a run was
   * replayed.
   */
  HOLDS,
  /**
   * A run was replayed on the model's own bytecode. For a {@code @Reachable}: a checked proof shows
   * that there is none.
   */
  VIOLATED,
  /** Anything else. The message gives the cause. */
  UNKNOWN
}
