package dev.headcount.internal.prove.engine;

import dev.headcount.internal.certify.Proof;

/** What an engine claims. */
public sealed interface Finding {
  /** No bad state can be reached. */
  record Safe(Proof proof) implements Finding {}

  /** One can. */
  record Unsafe(Witness witness) implements Finding {}

  /**
   * A search of all the task's sizes found none. There is no proof, so this only ends shrinking.
   */
  record Searched() implements Finding {}
}
