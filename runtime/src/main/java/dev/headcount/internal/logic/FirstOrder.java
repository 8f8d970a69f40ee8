package dev.headcount.internal.logic;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Term.Op;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Builds terms with functions, processes and binders.
 *
 * <p>A binder ranges over a <i>domain</i>, which is always finite: {@code member(group, p)}, or a
 * relation applied to distinct variables. It binds the variables of that atom.
 */
public final class FirstOrder {
  public static final Term NULL = process(-1);

  private static final long[] NO_FACTORS = {};

  private FirstOrder() {}

  /** The process with a number. */
  public static Term process(long number) {
    return Term.literal(Term.Sort.PROCESS, number);
  }

  /**
   * A function at some arguments. It is given as a variable, which has the sort and range of its
   * values.
   */
  public static Term apply(Term function, List<Term> arguments) {
    if (arguments.size() == 1
        && arguments.get(0).op() == Op.ITE
        && arguments.get(0).sort() == Term.Sort.PROCESS) {
      return byCases(
          arguments.get(0), process -> apply(function, List.of(process)), new HashMap<>());
    }
    return arguments.isEmpty()
        ? function
        : Term.make(
            Op.APPLY,
            function.sort(),
            function.symbol(),
            function.name(),
            0,
            arguments,
            NO_FACTORS,
            function.min(),
            function.max());
  }

  public static Term identical(Term left, Term right) {
    if (left == right || left.max() < right.min() || right.max() < left.min()) {
      return bool(left == right);
    }
    if (left.op() == Op.ITE || right.op() == Op.ITE) {
      Term other = left.op() == Op.ITE ? right : left;
      return byCases(
          left.op() == Op.ITE ? left : right,
          process -> identical(process, other),
          new HashMap<>());
    }
    return Term.formula(
        Op.IDENTICAL,
        0,
        Term.compare(left, right) < 0 ? List.of(left, right) : List.of(right, left));
  }

  public static Term member(String group, Term process) {
    return byCases(
        process,
        plain ->
            plain == NULL
                ? FALSE
                : Term.make(
                    Op.MEMBER, Term.Sort.BOOLEAN, group, 0, List.of(plain), NO_FACTORS, 0, 1),
        new HashMap<>());
  }

  private static Term byCases(Term term, UnaryOperator<Term> function, Map<Term, Term> done) {
    Term result = done.get(term);
    if (result == null) {
      result =
          term.op() == Op.ITE
              ? ite(
                  term.arg(0),
                  byCases(term.arg(1), function, done),
                  byCases(term.arg(2), function, done))
              : function.apply(term);
      done.put(term, result);
    }
    return result;
  }

  /** Whether two lists are equal, place by place. */
  public static Term allEqual(List<Term> left, List<Term> right) {
    return and(
        IntStream.range(0, left.size()).mapToObj(i -> equal(left.get(i), right.get(i))).toList());
  }

  public static Term exists(Term domain, Term test) {
    Term inside = within(domain, test);
    if (inside == FALSE) {
      return FALSE;
    }
    Map<Term, Term> pinned = pinned(domain.args(), inside);
    return pinned.size() == domain.args().size()
        ? substituting(pinned).apply(and(domain, inside))
        : Term.formula(Op.EXISTS, 0, List.of(domain, inside));
  }

  /**
   * Those of some variables that a formula's conjuncts make equal to a term without any of them.
   */
  public static Map<Term, Term> pinned(List<Term> variables, Term formula) {
    Map<Term, Term> pinned = new HashMap<>();
    for (Term conjunct : Logic.conjuncts(formula)) {
      for (Term variable : variables) {
        solve(conjunct, variable)
            .filter(value -> Collections.disjoint(Subterms.variables(value), variables))
            .ifPresent(value -> pinned.put(variable, value));
      }
    }
    return pinned;
  }

  /** What an equation makes a variable, if that is surely in the variable's range. */
  private static Optional<Term> solve(Term equation, Term variable) {
    if (equation.op() == Op.IDENTICAL && equation.args().contains(variable)) {
      return Optional.of(equation.arg(equation.arg(0) == variable ? 1 : 0))
          .filter(value -> value.min() >= variable.min());
    }
    if (equation.op() != Op.EQUAL
        || variable.min() != Term.NO_MIN
        || variable.max() != Term.NO_MAX) {
      return Optional.empty();
    }
    Term zero = minus(equation.arg(0), number(equation.value()));
    long factor = Linear.of(zero).factorOf(variable);
    return Math.abs(factor) == 1
        ? Optional.of(minus(variable, times(factor, zero)))
        : Optional.empty();
  }

  /** The domains are nested, the first outermost. */
  public static Term exists(List<Term> domains, Term test) {
    return domains.isEmpty()
        ? test
        : exists(domains.get(0), exists(domains.subList(1, domains.size()), test));
  }

  public static Term forAll(Term domain, Term test) {
    return not(exists(domain, not(test)));
  }

  public static Term count(Term domain, Term test) {
    return sumOf(domain, test, ONE);
  }

  public static Term sumOf(Term domain, Term test, Term value) {
    Term inside = within(domain, test);
    if (inside == FALSE || value == ZERO) {
      return ZERO;
    }
    if (value.isLiteral() && value != ONE) {
      return times(value.value(), count(domain, inside));
    }
    return Term.integer(
        Op.SUM_OF,
        0,
        List.of(domain, inside, value),
        value.min() >= 0 ? 0 : Term.NO_MIN,
        value.max() <= 0 ? 0 : Term.NO_MAX);
  }

  /** Zero if nothing passes the test. */
  public static Term leastOf(Term domain, Term test, Term value) {
    Term inside = within(domain, test);
    return inside == FALSE
        ? ZERO
        : Term.integer(
            Op.LEAST_OF,
            0,
            List.of(domain, inside, value),
            Math.min(0, value.min()),
            Math.max(0, value.max()));
  }

  private static Term within(Term domain, Term test) {
    return Rewriter.replace(test, domain, TRUE);
  }

  /** A binder of the same kind over a domain, with its test and value mapped. */
  public static Term rebind(Term binder, Term domain, UnaryOperator<Term> map) {
    Term test = map.apply(binder.arg(1));
    Term value = binder.op() == Op.EXISTS ? ONE : map.apply(binder.arg(2));
    if (domain == binder.arg(0)
        && test == binder.arg(1)
        && (binder.op() == Op.EXISTS || value == binder.arg(2))) {
      return binder;
    }
    return switch (binder.op()) {
      case EXISTS -> exists(domain, test);
      case SUM_OF -> sumOf(domain, test, value);
      default -> leastOf(domain, test, value);
    };
  }

  /**
   * Replaces free variables, and renames each binder that would capture a variable of what comes
   * in.
   */
  public static Rewriter substituting(List<Term> variables, List<Term> values) {
    Map<Term, Term> substitution = new HashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      substitution.put(variables.get(i), values.get(i));
    }
    return substituting(substitution);
  }

  public static Rewriter substituting(Map<Term, Term> substitution) {
    return new Rewriter(
        term -> {
          if (!term.isBinder()) {
            return substitution.get(term);
          }
          List<Term> bound = term.arg(0).args();
          if (Collections.disjoint(bound, substitution.keySet())
              && Collections.disjoint(bound, Subterms.variables(substitution.values()))) {
            return null;
          }
          Map<Term, Term> renaming = new HashMap<>(substitution);
          bound.forEach(variable -> renaming.put(variable, variable.fresh(variable.name())));
          Rewriter inside = substituting(renaming);
          return rebind(term, inside.apply(term.arg(0)), inside::apply);
        });
  }
}
