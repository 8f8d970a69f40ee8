package dev.headcount.internal.relational;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Round;
import java.util.List;

/**
 * A {@code forEach}, or the initializers of a group's members.
 *
 * @param member the variable for the member that takes the step
 * @param guard what the member assumes
 * @param versions functions that stand for fields after this round, in later terms of the action
 */
public record Stage(
    String sort,
    Round.Quantifier quantifier,
    Term member,
    List<Selection> choices,
    Term guard,
    List<Version> versions) {
  /** A field with one leaf, after a round. */
  public record Version(Term field, Update definition) {}

  public Term domain() {
    return FirstOrder.member(sort, member);
  }

  /** That the members can take the step. */
  public Term condition() {
    return quantifier == Round.Quantifier.EVERY
        ? FirstOrder.forAll(domain(), guard)
        : FirstOrder.exists(domain(), guard);
  }
}
