package dev.headcount.internal.temporal;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import java.util.Map;

/**
 * A variable for one process, which is the same throughout a run.
 *
 * @param process a member of the group, or null
 */
public record Pin(Term process, String sort) {
  public Term isSet() {
    return FirstOrder.member(sort, process);
  }

  /** That a formula holds whichever member is pinned. */
  public Term forEvery(Term formula) {
    Term member = Term.process("p", false);
    return FirstOrder.forAll(
        FirstOrder.member(sort, member),
        FirstOrder.substituting(Map.of(process, member)).apply(formula));
  }
}
