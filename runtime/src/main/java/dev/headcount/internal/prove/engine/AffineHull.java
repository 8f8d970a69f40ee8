package dev.headcount.internal.prove.engine;

import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Relation;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * The linear equations that some states satisfy, as in Karr's analysis, such as "the shared count
 * is the number of readers inside". It starts from one state, and gives up one equation for each
 * state outside them.
 */
public final class AffineHull {
  private final List<Term> zeros;

  private AffineHull(List<Term> zeros) {
    this.zeros = zeros;
  }

  /** The hull of the one state that gives terms these values. A boolean counts as 0 or 1. */
  public static AffineHull at(List<Term> variables, ToLongFunction<Term> value) {
    return new AffineHull(
        variables.stream()
            .map(variable -> variable.isBoolean() ? indicator(variable) : variable)
            .map(term -> minus(term, number(value.applyAsLong(term))))
            .toList());
  }

  /** The equations of all reachable states. They are inductive together with the facts. */
  static Term of(Problem problem, Term facts, Budget budget) {
    Relation relation = Relation.of(problem);
    try (Solver solver = new Solver(budget)) {
      solver.add(facts);
      Term starting = solver.flagFor(problem.initial());
      Term stepping = solver.flagFor(relation.guard());
      if (!solver.check(starting)) {
        return TRUE;
      }
      AffineHull hull = at(problem.variables(), solver::value);
      while (solver.check(starting, not(solver.flagFor(and(hull.equations()))))) {
        hull = hull.through(solver::value);
      }
      Rewriter after = Rewriter.of(relation.next());
      while (solver.check(
          stepping,
          solver.flagFor(and(hull.equations())),
          not(solver.flagFor(after.apply(and(hull.equations())))))) {
        hull = hull.through(zero -> solver.value(after.apply(zero)));
      }
      return and(hull.equations());
    } catch (ArithmeticException e) {
      // The factors outgrew a long. The equations are only a help.
      return TRUE;
    }
  }

  public List<Term> equations() {
    return zeros.stream().map(zero -> zero.is(0)).toList();
  }

  /**
   * The hull with one more state.
   *
   * @throws ArithmeticException if a factor outgrows a long
   */
  public AffineHull through(ToLongFunction<Term> value) {
    Map<Term, Long> values = new HashMap<>();
    zeros.forEach(zero -> values.put(zero, value.applyAsLong(zero)));
    return zeros.stream()
        .filter(zero -> values.getOrDefault(zero, 0L) != 0)
        .min(Comparator.comparingInt(Term::size))
        .map(pivot -> without(pivot, values))
        .orElse(this);
  }

  /** The combinations with the pivot that are zero at these values. */
  private AffineHull without(Term pivot, Map<Term, Long> values) {
    return new AffineHull(
        zeros.stream()
            .filter(zero -> zero != pivot)
            .map(
                zero ->
                    new Linear()
                        .add(values.getOrDefault(pivot, 0L), zero)
                        .add(-values.getOrDefault(zero, 0L), pivot)
                        .reduced()
                        .build())
            .toList());
  }
}
