package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.List;

/**
 * "Each has one with a smaller number" begets witnesses for ever. But a group is finite, so the one
 * with the least number has none.
 */
final class Chains {
  private Chains() {}

  /**
   * For each comparison in a query between a number of the member that it asks for and one of
   * another, the least such number among those that pass the rest of its test.
   */
  static List<Term> ends(Term binder) {
    if (binder.op() != Term.Op.EXISTS || binder.arg(0).op() != Term.Op.MEMBER) {
      return List.of();
    }
    Term member = binder.arg(0).arg(0);
    List<Term> conjuncts = Logic.conjuncts(binder.arg(1));
    Term passes =
        and(conjuncts.stream().filter(conjunct -> !namesAnother(conjunct, member)).toList());
    List<Term> ends = new ArrayList<>();
    for (Term conjunct : conjuncts) {
      Term atom = Logic.atomOf(conjunct);
      if (atom.op() == Term.Op.AT_LEAST && namesAnother(atom, member)) {
        Term own =
            Linear.sumOfParts(
                atom.arg(0),
                part -> Subterms.contains(part, member) && !namesAnother(part, member));
        Term number = atom == conjunct ? times(-1, own) : own;
        ends.add(BoundVariables.canonical(FirstOrder.leastOf(binder.arg(0), passes, number)));
      }
    }
    ends.removeIf(least -> least.op() != Term.Op.LEAST_OF || least.arg(2).isLiteral());
    return ends;
  }

  private static boolean namesAnother(Term term, Term member) {
    return Subterms.freeVariables(List.of(term)).stream()
        .anyMatch(variable -> variable != member && variable.sort() == Term.Sort.PROCESS);
  }
}
