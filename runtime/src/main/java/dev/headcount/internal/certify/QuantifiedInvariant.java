package dev.headcount.internal.certify;

import dev.headcount.internal.logic.Term;
import java.util.List;
import java.util.Map;

/**
 * A claim that some facts about the relational specification are inductive together. Nothing in it
 * is trusted.
 *
 * @param lemmas those that refute each obligation without any reasoning about binders
 */
public record QuantifiedInvariant(List<Fact> facts, Map<Obligation, List<Lemma>> lemmas) {
  /**
   * A formula on one state.
   *
   * @param text what it says, or where it is from, in the user's names
   */
  public record Fact(String text, Term formula) {}
}
