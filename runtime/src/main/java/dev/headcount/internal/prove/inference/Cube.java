package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A conjunction of literals on a shape's variables, which a clause denies.
 *
 * @param areDistinct whether variables for processes stand for different ones
 */
record Cube(List<Binder> binders, List<Literal> literals, boolean areDistinct) {
  /**
   * @param level how many of the variables it needs
   * @param enumeration the enum that it fixes, if it does
   */
  record Literal(Term formula, int level, @Nullable Operand enumeration) {}

  List<Term> at(int level) {
    return literals.stream()
        .filter(literal -> literal.level() == level)
        .map(Literal::formula)
        .toList();
  }

  /** With one literal changed. */
  Cube with(int position, Term formula) {
    List<Literal> changed = new ArrayList<>(literals);
    changed.set(position, new Literal(formula, literals.get(position).level(), null));
    return new Cube(binders, changed, areDistinct);
  }

  Cube allowingTheSame() {
    return new Cube(binders, literals, false);
  }

  /** That it is true nowhere. */
  Term denial() {
    Term inside = TRUE;
    for (int place = binders.size() - 1; place >= 0; place--) {
      Binder binder = binders.get(place);
      List<Term> conjuncts = new ArrayList<>(at(place + 1));
      binders.subList(0, place).stream()
          .filter(earlier -> areDistinct && binder.isProcess() && earlier.isLike(binder))
          .forEach(
              earlier ->
                  conjuncts.add(not(equal(earlier.domain().arg(0), binder.domain().arg(0)))));
      inside = FirstOrder.exists(binder.domain(), and(binder.given(), and(conjuncts), inside));
    }
    return BoundVariables.canonical(not(and(and(at(0)), inside)));
  }
}
