package dev.headcount.internal.logic;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.iff;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Term.Op;
import java.util.Collection;
import java.util.List;

/** Builds integer terms and comparisons. */
public final class Arithmetic {
  public static final Term ZERO = number(0);
  public static final Term ONE = number(1);

  private Arithmetic() {}

  public static Term number(long value) {
    return Term.literal(Term.Sort.INTEGER, value);
  }

  public static Term plus(Term left, Term right) {
    return Linear.of(left).add(1, right).build();
  }

  public static Term minus(Term left, Term right) {
    return Linear.of(left).add(-1, right).build();
  }

  public static Term times(long factor, Term term) {
    return new Linear().add(factor, term).build();
  }

  public static Term sum(Collection<Term> terms) {
    Linear sum = new Linear();
    for (Term term : terms) {
      sum.add(1, term);
    }
    return sum.build();
  }

  /** The quotient rounded down, as {@link Math#floorDiv}. The divisor is not zero. */
  public static Term floorDiv(Term term, long divisor) {
    if (divisor < 0) {
      return floorDiv(times(-1, term), -divisor);
    }
    Linear dividend = Linear.of(term);
    Linear whole = Linear.of(number(Math.floorDiv(dividend.constant(), divisor)));
    Linear rest = Linear.of(number(Math.floorMod(dividend.constant(), divisor)));
    dividend
        .parts()
        .forEach(
            (part, factor) -> {
              if (factor % divisor == 0) {
                whole.add(factor / divisor, part);
              } else {
                rest.add(factor, part);
              }
            });
    Term left = rest.build();
    long min = left.min() == Term.NO_MIN ? Term.NO_MIN : Math.floorDiv(left.min(), divisor);
    long max = left.max() == Term.NO_MAX ? Term.NO_MAX : Math.floorDiv(left.max(), divisor);
    return whole
        .add(1, min == max ? number(min) : Term.integer(Op.DIV, divisor, List.of(left), min, max))
        .build();
  }

  /** The quotient rounded toward zero, as Java's {@code /}. The divisor is not zero. */
  public static Term truncatedDiv(Term term, long divisor) {
    long magnitude = Math.abs(divisor);
    Term quotient =
        ite(
            atLeast(term, ZERO),
            floorDiv(term, magnitude),
            times(-1, floorDiv(times(-1, term), magnitude)));
    return times(Long.signum(divisor), quotient);
  }

  /** If, then, else, on any sort. */
  public static Term ite(Term condition, Term then, Term otherwise) {
    if (condition == TRUE || then == otherwise) {
      return then;
    }
    if (condition == FALSE) {
      return otherwise;
    }
    if (then.isBoolean()) {
      return Logic.choice(condition, then, otherwise);
    }
    if (condition.op() == Op.NOT) {
      return ite(condition.arg(0), otherwise, then);
    }
    Term yes = then.op() == Op.ITE && then.arg(0) == condition ? then.arg(1) : then;
    Term no =
        otherwise.op() == Op.ITE && otherwise.arg(0) == condition ? otherwise.arg(2) : otherwise;
    if (condition.op() == Op.IDENTICAL
        && condition.args().contains(yes)
        && condition.args().contains(no)) {
      return no;
    }
    return Term.make(
        Op.ITE,
        then.sort(),
        "",
        0,
        List.of(condition, yes, no),
        new long[0],
        Math.min(yes.min(), no.min()),
        Math.max(yes.max(), no.max()));
  }

  /** One if the formula holds, else zero. */
  public static Term indicator(Term formula) {
    return ite(formula, ONE, ZERO);
  }

  public static Term atLeast(Term left, Term right) {
    if (left.isLiteral() && right.isLiteral()) {
      return bool(left.value() >= right.value());
    }
    return Comparison.nonNegative(Linear.of(left).add(-1, right));
  }

  public static Term atMost(Term low, Term high) {
    return atLeast(high, low);
  }

  public static Term greater(Term high, Term low) {
    return not(atLeast(low, high));
  }

  public static Term positive(Term term) {
    return atLeast(term, ONE);
  }

  /** Equality of two terms of one sort. */
  public static Term equal(Term left, Term right) {
    if (left == right || (left.isLiteral() && right.isLiteral())) {
      return bool(left == right);
    }
    if (left.sort() == Term.Sort.PROCESS) {
      return FirstOrder.identical(left, right);
    }
    return left.isBoolean() ? iff(left, right) : Comparison.zero(Linear.of(left).add(-1, right));
  }

  /** The formula that says that a term lies in the range of a variable, and so may replace it. */
  public static Term inRangeOf(Term variable, Term term) {
    if (variable.isBoolean()) {
      return TRUE;
    }
    return and(
        variable.min() == Term.NO_MIN ? TRUE : atLeast(term, number(variable.min())),
        variable.max() == Term.NO_MAX ? TRUE : atMost(term, number(variable.max())));
  }
}
