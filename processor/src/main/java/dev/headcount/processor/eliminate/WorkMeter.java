package dev.headcount.processor.eliminate;

import dev.headcount.internal.logic.Presburger;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.diagnostic.Limit;
import java.util.Collection;

/** Counts the work of one elimination against its limit. */
final class WorkMeter {
  private static final long PRESBURGER_SHARE = 300_000;

  private long spent;
  private long spentOnPresburger;

  /** A meter that allows one part in so many of the limit. */
  WorkMeter(int parts) {
    long most = Limit.ELIMINATION.most();
    this.spent = most - most / parts;
  }

  /**
   * Presburger elimination, until it has had its share. What it then leaves stays existential,
   * which is as exact.
   */
  Term exists(Collection<Term> variables, Term formula) {
    return spentOnPresburger > PRESBURGER_SHARE
        ? formula
        : Presburger.exists(variables, formula, work -> spentOnPresburger += work);
  }

  void spend(long operations) {
    spent += operations;
    Limit.ELIMINATION.check(spent);
  }
}
