package dev.headcount.internal.logic;

import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Exact elimination of existential variables. The effort is counted in steps, never in time, so
 * that builds are reproducible. A variable that would take more stays in the result, where it is
 * still existential.
 */
public final class Presburger {
  private static final int MOST_STEPS = 400;
  private static final int MOST_ENUMERATED = 128;
  private static final int MOST_NODES = 2_000;

  private final Term variable;
  private final Map<Term, Boolean> mentions = new HashMap<>();
  private final Map<Term, Term> projected = new HashMap<>();
  private int steps;

  private Presburger(Term variable) {
    this.variable = variable;
  }

  /** A formula equivalent to "there are values of the variables such that this holds". */
  public static Term exists(Collection<Term> variables, Term formula) {
    return exists(variables, formula, work -> {});
  }

  /** The same, and tells a meter how much work each variable took. */
  public static Term exists(
      Collection<Term> variables, Term formula, java.util.function.LongConsumer meter) {
    Term result = formula;
    for (Term variable : Subterms.variables(formula)) {
      if (variables.contains(variable)) {
        Presburger elimination = new Presburger(variable);
        Term without = elimination.project(result);
        meter.accept(elimination.steps + elimination.mentions.size() / 4L);
        result =
            elimination.isExhausted() || without.size() > Math.max(MOST_NODES, 2L * formula.size())
                ? result
                : without;
      }
    }
    return result;
  }

  /**
   * Like {@link #exists}, but only by the equations among the conjuncts, so the formula hardly
   * grows.
   */
  public static Term solveFor(Collection<Term> variables, Term formula) {
    Map<Term, Term> solved = new LinkedHashMap<>();
    for (Term conjunct : Logic.conjuncts(formula)) {
      if (conjunct.op() == Op.EQUAL) {
        Term zero = minus(Rewriter.of(solved).apply(conjunct.arg(0)), number(conjunct.value()));
        for (Term part : Linear.of(zero).parts().keySet()) {
          Term value = variables.contains(part) ? solution(part, zero) : null;
          if (value != null) {
            Rewriter update = Rewriter.of(Map.of(part, value));
            solved.replaceAll((known, old) -> update.apply(old));
            solved.put(part, value);
            break;
          }
        }
      }
    }
    List<Term> conjuncts = new ArrayList<>(List.of(Rewriter.of(solved).apply(formula)));
    solved.forEach((variable, value) -> conjuncts.add(Arithmetic.inRangeOf(variable, value)));
    return and(conjuncts);
  }

  /**
   * The value of a variable that makes a term zero, if it has the factor 1 or -1 and occurs only
   * there.
   */
  private static @Nullable Term solution(Term variable, Term zero) {
    long factor = Linear.of(zero).factorOf(variable);
    if (Math.abs(factor) != 1) {
      return null;
    }
    Term value = minus(variable, times(factor, zero));
    return Subterms.contains(value, variable) ? null : value;
  }

  private boolean isExhausted() {
    return steps > MOST_STEPS;
  }

  private Term project(Term formula) {
    if (!isIn(formula) || isExhausted()) {
      return formula;
    }
    Term result = projected.get(formula);
    if (result == null) {
      steps++;
      result = formula.op() == Op.OR ? anyOf(formula.args()) : projectConjunction(formula);
      projected.put(formula, result);
    }
    return result;
  }

  private Term projectConjunction(Term formula) {
    List<Term> with = new ArrayList<>();
    List<Term> without = new ArrayList<>();
    for (Term conjunct : Logic.conjuncts(formula)) {
      (isIn(conjunct) ? with : without).add(conjunct);
    }
    without.add(
        with.size() == 1 && with.get(0).op() == Op.OR ? project(with.get(0)) : eliminate(with));
    return and(without);
  }

  private Term eliminate(List<Term> conjuncts) {
    Term formula = and(conjuncts);
    for (Term conjunct : conjuncts) {
      Term value =
          conjunct.op() == Op.EQUAL
              ? solution(variable, minus(conjunct.arg(0), number(conjunct.value())))
              : null;
      if (value != null) {
        return and(
            Rewriter.replace(formula, variable, value), Arithmetic.inRangeOf(variable, value));
      }
    }
    if (variable.hasAtMost(MOST_ENUMERATED)) {
      return or(
          LongStream.rangeClosed(variable.min(), variable.max())
              .mapToObj(value -> Rewriter.replace(formula, variable, variable.constant(value)))
              .toList());
    }
    for (Term conjunct : conjuncts) {
      List<Term> options = options(conjunct);
      if (options.size() > 1) {
        List<Term> others = new ArrayList<>(conjuncts);
        others.remove(conjunct);
        return anyOf(options.stream().map(option -> and(and(others), option)).toList());
      }
    }
    for (Term hiding : Subterms.all(conjuncts)) {
      if (hiding.op() == Op.ITE && isIn(hiding)) {
        return anyOf(
            List.of(
                and(hiding.arg(0), Rewriter.replace(formula, hiding, hiding.arg(1))),
                and(not(hiding.arg(0)), Rewriter.replace(formula, hiding, hiding.arg(2)))));
      }
      if (hiding.op() == Op.DIV && isIn(hiding)) {
        return byResidue(formula, hiding.value());
      }
    }
    return betweenBounds(conjuncts);
  }

  private static List<Term> options(Term conjunct) {
    if (conjunct.op() == Op.NOT && conjunct.arg(0).op() == Op.EQUAL) {
      Term form = conjunct.arg(0).arg(0);
      Term value = number(conjunct.arg(0).value());
      return List.of(Arithmetic.greater(form, value), Arithmetic.greater(value, form));
    }
    return conjunct.op() == Op.OR ? conjunct.args() : List.of(conjunct);
  }

  /** Writing the variable as {@code divisor * quotient + residue} takes it out of the division. */
  private Term byResidue(Term formula, long divisor) {
    Term quotient = Term.variable(variable.name() + "/");
    Presburger inner = new Presburger(quotient);
    inner.steps = steps;
    List<Term> cases = new ArrayList<>();
    for (long residue = 0; residue < divisor && !inner.isExhausted(); residue++) {
      Term value = plus(times(divisor, quotient), number(residue));
      inner.steps++;
      cases.add(
          inner.project(
              and(
                  Rewriter.replace(formula, variable, value),
                  Arithmetic.inRangeOf(variable, value))));
    }
    steps = inner.steps;
    return or(cases);
  }

  /** Fourier-Motzkin with each bound rounded to an integer, which makes it exact. */
  private Term betweenBounds(List<Term> literals) {
    List<Term> lower = new ArrayList<>();
    List<Term> upper = new ArrayList<>();
    if (variable.min() != Term.NO_MIN) {
      lower.add(number(variable.min()));
    }
    if (variable.max() != Term.NO_MAX) {
      upper.add(number(variable.max()));
    }
    for (Term literal : literals) {
      Term atom = Logic.atomOf(literal);
      Term excess = minus(atom.arg(0), number(atom.value()));
      List<Term> nonNegative =
          atom.op() == Op.EQUAL
              ? List.of(excess, times(-1, excess))
              : List.of(atom == literal ? excess : minus(number(-1), excess));
      for (Term term : nonNegative) {
        long factor = Linear.of(term).factorOf(variable);
        Term bound = Arithmetic.floorDiv(minus(term, times(factor, variable)), Math.abs(factor));
        if (factor > 0) {
          lower.add(times(-1, bound));
        } else {
          upper.add(bound);
        }
      }
    }
    List<Term> gaps = new ArrayList<>();
    for (Term low : lower) {
      for (Term high : upper) {
        gaps.add(atMost(low, high));
      }
    }
    return and(gaps);
  }

  private Term anyOf(List<Term> options) {
    return or(options.stream().map(this::project).toList());
  }

  private boolean isIn(Term term) {
    Boolean known = mentions.get(term);
    if (known == null) {
      known = term == variable || term.args().stream().anyMatch(this::isIn);
      mentions.put(term, known);
    }
    return known;
  }
}
