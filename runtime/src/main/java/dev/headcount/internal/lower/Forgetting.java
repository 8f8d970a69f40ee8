package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Specification;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What is left of a formula when the numbers of each process are forgotten, as counters do. */
public final class Forgetting {
  private final Set<Term> numbers = new HashSet<>();

  public Forgetting(Specification spec) {
    spec.roles()
        .forEach(
            role ->
                role.fields(Field.Kind.INT_ARRAY).forEach(field -> numbers.add(field.variable())));
  }

  /** A consequence that reads none of them. */
  public Term weakened(Term formula) {
    if (numbers.isEmpty() || Collections.disjoint(Subterms.symbols(List.of(formula)), numbers)) {
      return formula;
    }
    if (formula.op() == Term.Op.AND || formula.op() == Term.Op.OR) {
      List<Term> parts = formula.args().stream().map(this::weakened).toList();
      return formula.op() == Term.Op.AND ? and(parts) : or(parts);
    }
    Term atom = Logic.atomOf(formula);
    if (atom.op() != Term.Op.EXISTS) {
      return TRUE;
    }
    return atom == formula
        ? FirstOrder.exists(atom.arg(0), weakened(atom.arg(1)))
        : FirstOrder.forAll(atom.arg(0), weakened(not(atom.arg(1))));
  }
}
