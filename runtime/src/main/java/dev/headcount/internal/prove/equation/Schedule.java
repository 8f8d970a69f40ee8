package dev.headcount.internal.prove.equation;

import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.certify.Rules;
import dev.headcount.internal.certify.Rules.Rule;
import dev.headcount.internal.certify.StateEquation;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Trace;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Puts the firings of a solution of the state equation in order, greedily. It keeps to one rule as
 * long as it can, which also reads best.
 */
final class Schedule {
  private final Rules rules;
  private final StateEquation equation;

  Schedule(Rules rules, StateEquation equation) {
    this.rules = rules;
    this.equation = equation;
  }

  /**
   * The path for the solver's last model, if the greedy order gets through it. If not, the
   * thresholds that stand in its way go into the set.
   */
  Optional<Trace> order(Solver solver, Budget budget, Set<Term> obstacles) {
    Problem problem = rules.problem();
    Map<Term, Long> start = solver.values(problem.variables());
    start.putAll(solver.values(Subterms.variables(problem.initial())));
    Map<Term, Long> state = new HashMap<>(start);
    rules.places().forEach((place, value) -> state.put(place, solver.value(value)));
    List<Trace.Move> moves = new ArrayList<>();
    for (List<Term> firings : equation.firings()) {
      long[] left = firings.stream().mapToLong(solver::value).toArray();
      List<Integer> pending =
          new ArrayList<>(
              IntStream.range(0, left.length).filter(r -> left[r] > 0).boxed().toList());
      pending.sort(Comparator.comparing(r -> !equation.isUrgent(r)));
      int last = -1;
      while (!pending.isEmpty()) {
        budget.check();
        Rewriter now = Rewriter.at(state);
        int previous = last;
        Optional<Integer> next =
            pending.stream()
                .filter(r -> now.apply(rules.rules().get(r).guard()) == TRUE)
                .min(
                    Comparator.<Integer, Boolean>comparing(r -> !equation.isUrgent(r))
                        .thenComparing(r -> r != previous));
        if (next.isEmpty()) {
          pending.forEach(r -> obstacles.addAll(equation.obstacles(r, now)));
          return Optional.empty();
        }
        last = next.get();
        Rule rule = rules.rules().get(last);
        rule.effect().forEach((place, change) -> state.merge(place, change, Long::sum));
        moves.add(new Trace.Move(rule.step(), rule.locals()));
        if (--left[last] == 0) {
          pending.remove(next.get());
        }
      }
    }
    return Optional.of(new Trace(start, moves));
  }
}
