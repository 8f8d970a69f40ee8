package dev.headcount.processor.eliminate;

import dev.headcount.internal.logic.Presburger;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.diagnostic.Limit;
import java.util.Collection;
import java.util.List;

/** Counts the work of one elimination against its limit. */
final class WorkMeter {
  private static final long PRESBURGER_SHARE = 300_000;

  private static final int FEW_INTS = 2;

  private long spent;
  private long spentOnPresburger;

  /** A meter that allows one part in so many of the limit. */
  WorkMeter(int parts) {
    long most = Limit.ELIMINATION.most();
    this.spent = most - most / parts;
  }

  /**
   * Presburger elimination, until it has had its share. What it then leaves stays existential,
   * which is as exact. So do several ints that depend on each other, as the votes for many values
   * do: their elimination multiplies the comparisons, and a solver does better with those of the
   * source.
   */
  Term exists(Collection<Term> variables, Term formula) {
    Term result = eliminate(variables, formula);
    long ints =
        Subterms.variables(formula).stream()
            .filter(variable -> variables.contains(variable) && !variable.isEnumerable())
            .count();
    return ints <= FEW_INTS || comparisons(result) + ints <= comparisons(formula)
        ? result
        : eliminate(variables.stream().filter(Term::isEnumerable).toList(), formula);
  }

  private static int comparisons(Term formula) {
    return Subterms.atoms(List.of(formula)).size();
  }

  private Term eliminate(Collection<Term> variables, Term formula) {
    return spentOnPresburger > PRESBURGER_SHARE
        ? formula
        : Presburger.exists(variables, formula, work -> spentOnPresburger += work);
  }

  void spend(long operations) {
    spent += operations;
    Limit.ELIMINATION.check(spent);
  }
}
