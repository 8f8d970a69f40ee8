package dev.headcount.internal.eliminate;

import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Presburger;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Limit;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Counts the work of one elimination against its limit. */
final class WorkMeter {
  private static final long PRESBURGER_SHARE = 300_000;

  private static final int MOST_RANKED = 2;

  private long spent;
  private long spentOnPresburger;

  /** A meter that allows one part in so many of the limit. */
  WorkMeter(int parts) {
    long most = Limit.ELIMINATION.most();
    this.spent = most - most / parts;
  }

  /**
   * Presburger elimination, until it has had its share. What it then leaves stays existential,
   * which is as exact. So do ints that are ranked, as the votes for many values are: eliminating
   * them multiplies the comparisons, and the engines do better with those of the source.
   */
  Term exists(Collection<Term> variables, Term formula) {
    Set<Term> ranked = new HashSet<>();
    for (Term atom : Subterms.atoms(List.of(formula))) {
      Set<Term> ints = Subterms.variables(atom);
      ints.removeIf(variable -> variable.isEnumerable() || !variables.contains(variable));
      if (ints.size() > 1 && !isTotal(ints, Linear.of(atom.arg(0)))) {
        ranked.addAll(ints);
      }
    }
    return eliminate(
        ranked.size() <= MOST_RANKED
            ? variables
            : variables.stream().filter(Term::isEnumerable).toList(),
        formula);
  }

  /** Whether the ints are summed, and not set against each other. */
  private static boolean isTotal(Set<Term> ints, Linear form) {
    return ints.stream().allMatch(each -> form.factorOf(each) > 0)
        || ints.stream().allMatch(each -> form.factorOf(each) < 0);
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
