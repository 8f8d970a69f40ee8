package dev.headcount.internal.prove.equation;

import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.prove.explicit.ExplicitSearch;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.system.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * For solutions of the state equation that have no greedy order: their first states are likely to
 * lead to a bad state all the same, and the smallest have few enough successors to try them all.
 */
final class SmallStarts {
  private static final int MOST_PROCESSES = 8;
  private static final int MOST_STARTS = 12;
  private static final int MOST_STATES = 20_000;

  private SmallStarts() {}

  /** A path from the first state of a small solution. The solver has the equation. */
  static Optional<Witness> search(Task task, Solver solver, Budget budget) {
    Problem problem = task.problem();
    ExplicitSearch search = ExplicitSearch.onCounters(problem, budget);
    Set<Term> variables = Subterms.variables(problem.initial());
    variables.addAll(problem.variables());
    List<Term> untried = new ArrayList<>();
    for (int processes = 0; processes <= MOST_PROCESSES; processes++) {
      boolean isLeast = untried.isEmpty();
      Term size = solver.flagFor(atMost(task.processes(), number(processes)));
      while (untried.size() < MOST_STARTS && solver.check(size, solver.flagFor(and(untried)))) {
        Map<Term, Long> first = solver.values(variables);
        Optional<Witness> path = search.from(first, MOST_STATES);
        if (path.isPresent()) {
          return Optional.of(path.get().knowing(isLeast, false));
        }
        untried.add(
            not(
                and(
                    problem.variables().stream()
                        .map(variable -> variable.is(requireNonNull(first.get(variable))))
                        .toList())));
      }
    }
    return Optional.empty();
  }
}
