package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;

import dev.headcount.internal.logic.Term;
import java.util.List;
import java.util.stream.LongStream;

/** The natural numbers that a term suggests for a rank. */
final class Measures {
  private Measures() {}

  /** Whether it has each of its few values. */
  static List<Term> ofValues(Term term) {
    return LongStream.rangeClosed(term.min(), term.max())
        .mapToObj(value -> indicator(term.is(value)))
        .toList();
  }

  /** How far it is above zero. */
  static List<Term> ofNumber(Term number) {
    return List.of(excess(number));
  }

  /** Whether an atom compares a number with no small range. */
  static boolean isComparison(Term atom) {
    return (atom.op() == Term.Op.AT_LEAST || atom.op() == Term.Op.EQUAL)
        && !atom.arg(0).isEnumerable();
  }

  /** How far it is from becoming false, and from becoming true. */
  static List<Term> ofComparison(Term atom) {
    Term difference = minus(atom.arg(0), number(atom.value()));
    return List.of(
        excess(atom.op() == Term.Op.AT_LEAST ? plus(difference, ONE) : difference),
        excess(times(-1, difference)));
  }

  private static Term excess(Term number) {
    return ite(atLeast(number, ZERO), number, ZERO);
  }
}
