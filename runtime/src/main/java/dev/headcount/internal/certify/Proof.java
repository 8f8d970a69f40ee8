package dev.headcount.internal.certify;

import dev.headcount.internal.logic.Term;
import java.util.List;

/** An engine's claim that no bad state can be reached. Nothing in it is trusted. */
public sealed interface Proof {
  /** An inductive invariant of the counter system. */
  record Invariant(Term formula) implements Proof {}

  /** The state equation, cut at these thresholds, has no solution that ends in a bad state. */
  record NoFlow(List<Term> cuts) implements Proof {}

  /** An inductive invariant of the specification: none of these views ever occurs. */
  record Views(List<View> excluded) implements Proof {}

  /**
   * A formula on the shared state and on distinct processes of these roles, bound at levels 0, 1
   * and so on.
   */
  record View(List<String> roles, Term formula) {}
}
