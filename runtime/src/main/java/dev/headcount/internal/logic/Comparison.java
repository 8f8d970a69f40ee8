package dev.headcount.internal.logic;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The normal form of comparisons: a linear form with coprime factors, the first of them positive,
 * against a constant.
 */
final class Comparison {
  private Comparison() {}

  static Term nonNegative(Linear sum) {
    if (sum.parts().isEmpty()) {
      return bool(sum.constant() >= 0);
    }
    long unit = unit(sum);
    Term form = divide(sum, unit);
    long slack = Math.floorDiv(sum.constant(), Math.abs(unit));
    return unit > 0
        ? lowerBound(form, Math.negateExact(slack))
        : not(lowerBound(form, Math.incrementExact(slack)));
  }

  static Term zero(Linear sum) {
    if (sum.parts().isEmpty()) {
      return bool(sum.constant() == 0);
    }
    long unit = unit(sum);
    return sum.constant() % unit == 0 ? exactly(divide(sum, unit), -sum.constant() / unit) : FALSE;
  }

  /** {@code form >= bound}, for a normal form. */
  static Term lowerBound(Term form, long bound) {
    if (bound <= form.min() || bound > form.max()) {
      return bool(bound <= form.min());
    }
    if (isSelection(form)) {
      return select(form, leaf -> atLeast(leaf, number(bound)), new HashMap<>());
    }
    Linear parts = Linear.of(form);
    for (Term part : parts.parts().keySet()) {
      long factor = parts.factorOf(part);
      if (part.op() == Op.DIV && Math.abs(factor) == 1) {
        // Thresholds lose their division: u/k + r >= 0 iff u + k*r >= 0, and r - u/k >= 0 iff k*r +
        // k - 1 - u >= 0.
        Term rest = Linear.of(form).add(-factor, part).add(-1, number(bound)).build();
        return nonNegative(
            new Linear()
                .add(part.value(), rest)
                .add(factor, part.arg(0))
                .add(factor > 0 ? 0 : part.value() - 1, ONE));
      }
    }
    if (form.op() == Op.SUM
        && bound == 1
        && form.args().stream().anyMatch(Comparison::isSelection)
        && parts.parts().entrySet().stream()
            .allMatch(part -> part.getValue() > 0 && part.getKey().min() == 0)) {
      // A sum of naturals is positive iff one of them is, which turns "some process" into a
      // disjunction.
      List<Term> cases = new ArrayList<>();
      Linear rest = new Linear();
      for (Term part : form.args()) {
        if (isSelection(part)) {
          cases.add(lowerBound(part, 1));
        } else {
          rest.add(1, part);
        }
      }
      cases.add(Arithmetic.positive(rest.build()));
      return or(cases);
    }
    return Term.formula(Op.AT_LEAST, bound, List.of(form));
  }

  /** {@code form == value}, for a normal form. */
  static Term exactly(Term form, long value) {
    if (value < form.min() || value > form.max()) {
      return FALSE;
    }
    if (isSelection(form)) {
      return select(form, leaf -> equal(leaf, number(value)), new HashMap<>());
    }
    if (value == form.min()) {
      return not(lowerBound(form, value + 1));
    }
    return value == form.max()
        ? lowerBound(form, value)
        : Term.formula(Op.EQUAL, value, List.of(form));
  }

  /**
   * Whether comparisons move into this term's branches: it picks among enum values, or between a
   * constant and something else.
   */
  private static boolean isSelection(Term term) {
    return term.op() == Op.ITE
        && (term.arg(1).isLiteral()
            || term.arg(2).isLiteral()
            || (term.arg(1).op() != Op.SUM && term.arg(2).op() != Op.SUM));
  }

  private static Term select(Term term, UnaryOperator<Term> compare, Map<Term, Term> done) {
    Term result = done.get(term);
    if (result == null) {
      result =
          isSelection(term)
              ? ite(
                  term.arg(0),
                  select(term.arg(1), compare, done),
                  select(term.arg(2), compare, done))
              : compare.apply(term);
      done.put(term, result);
    }
    return result;
  }

  /** The greatest common divisor of the factors, with the sign of the first. */
  private static long unit(Linear sum) {
    return sum.divisor()
        * Long.signum(sum.factorOf(Collections.min(sum.parts().keySet(), Term::compare)));
  }

  private static Term divide(Linear sum, long unit) {
    Linear form = new Linear();
    sum.parts().forEach((part, factor) -> form.add(factor / unit, part));
    return form.build();
  }
}
