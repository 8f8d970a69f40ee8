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
 * The linear equations that every reachable state satisfies, as in Karr's analysis, such as "the
 * shared count is the number of readers inside". It starts from one state, and gives up one
 * equation for each state that the solver finds outside them.
 */
final class AffineHull {
  private AffineHull() {}

  /**
   * The equations on the variables, a boolean counting as 0 or 1. They are inductive together with
   * the facts.
   */
  static Term of(Problem problem, Term facts, Budget budget) {
    Relation relation = Relation.of(problem);
    try (Solver solver = new Solver(budget)) {
      solver.add(facts);
      Term starting = solver.flagFor(problem.initial());
      Term stepping = solver.flagFor(relation.guard());
      if (!solver.check(starting)) {
        return TRUE;
      }
      List<Term> zeros =
          problem.variables().stream()
              .map(
                  variable ->
                      minus(
                          variable.isBoolean() ? indicator(variable) : variable,
                          number(solver.value(variable))))
              .toList();
      while (solver.check(starting, not(solver.flagFor(allZero(zeros))))) {
        zeros = through(zeros, solver::value);
      }
      Rewriter after = Rewriter.of(relation.next());
      while (solver.check(
          stepping,
          solver.flagFor(allZero(zeros)),
          not(solver.flagFor(after.apply(allZero(zeros)))))) {
        zeros = through(zeros, zero -> solver.value(after.apply(zero)));
      }
      return allZero(zeros);
    } catch (ArithmeticException e) {
      // The factors outgrew a long. The equations are only a help.
      return TRUE;
    }
  }

  private static Term allZero(List<Term> zeros) {
    return and(zeros.stream().map(zero -> zero.is(0)).toList());
  }

  /**
   * The combinations of the terms that are also zero in one more state, given by their values
   * there.
   */
  private static List<Term> through(List<Term> zeros, ToLongFunction<Term> value) {
    Map<Term, Long> values = new HashMap<>();
    zeros.forEach(zero -> values.put(zero, value.applyAsLong(zero)));
    Term pivot =
        zeros.stream()
            .filter(zero -> values.getOrDefault(zero, 0L) != 0)
            .min(Comparator.comparingInt(Term::size))
            .orElseThrow();
    return zeros.stream()
        .filter(zero -> zero != pivot)
        .map(
            zero ->
                new Linear()
                    .add(values.getOrDefault(pivot, 0L), zero)
                    .add(-values.getOrDefault(zero, 0L), pivot)
                    .reduced()
                    .build())
        .toList();
  }
}
