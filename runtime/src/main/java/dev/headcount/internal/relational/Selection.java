package dev.headcount.internal.relational;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One call of a {@code choose} method. Selections are listed in the order in which the JVM makes
 * them.
 *
 * @param label what the user stores it in
 * @param type for {@code chooseFrom}, that of an element; else an int, which is the number chosen
 *     or the position among the values offered, or a boolean
 * @param leaves a variable for each leaf of the type. In a round, each is a function of the member.
 * @param made when the call is reached
 * @param candidates for an element with numbers in it, rows among which it is; else none
 */
public record Selection(
    String label,
    boolean isElement,
    Type type,
    List<Term> leaves,
    Term made,
    List<Update.Rows> candidates) {
  /** With the terms of its candidates mapped. */
  public Selection withRows(UnaryOperator<Term> map) {
    return new Selection(
        label,
        isElement,
        type,
        leaves,
        map.apply(made),
        candidates.stream().map(rows -> rows.map(map)).toList());
  }

  /** Its leaves as one member of a round chooses them. */
  public List<Term> leavesOf(Term member) {
    return leaves.stream().map(leaf -> FirstOrder.apply(leaf, List.of(member))).toList();
  }
}
