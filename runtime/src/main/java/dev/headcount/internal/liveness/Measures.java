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
import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;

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

  /** How many pass the test of each query that a formula is made of. */
  static List<Term> ofQueries(Term formula) {
    Term atom = Logic.atomOf(formula);
    if (atom.op() == Term.Op.AND || atom.op() == Term.Op.OR) {
      return atom.args().stream().flatMap(part -> ofQueries(part).stream()).toList();
    }
    return atom.op() == Term.Op.EXISTS
        ? List.of(FirstOrder.count(atom.arg(0), atom.arg(1)))
        : List.of();
  }

  /** How far a comparison is from either side, for the member of a group that is farthest. */
  static List<Term> ofExtremes(Term atom, Term member, String sort) {
    Linear own = new Linear();
    Linear.of(atom.arg(0))
        .parts()
        .forEach((part, factor) -> own.add(Subterms.contains(part, member) ? factor : 0, part));
    Term any = Term.process("q", false);
    Term its = FirstOrder.substituting(Map.of(member, any)).apply(own.build());
    Term rest = minus(atom.arg(0), own.build());
    return Stream.of(1, -1)
        .map(
            sign ->
                excess(
                    minus(
                        times(sign, rest),
                        FirstOrder.leastOf(FirstOrder.member(sort, any), TRUE, times(-sign, its)))))
        .toList();
  }

  private static Term excess(Term number) {
    return ite(atLeast(number, ZERO), number, ZERO);
  }
}
