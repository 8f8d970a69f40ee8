package dev.headcount.internal.prove.equation;

import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.certify.Rules;
import dev.headcount.internal.certify.StateEquation;
import dev.headcount.internal.certify.UnsolvableStateEquation;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.Trace;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * For steps that add constants: solves the state equation. No solution is a proof. A solution that
 * cannot be put in order shows thresholds at which to cut the equation into more stretches. Since
 * every run is a solution, the least solution that is a run is the smallest run, however long.
 */
public final class StateEquationSolving implements Engine {
  private static final long MOST_STEPS = 20_000;

  @Override
  public String name() {
    return "state equation";
  }

  @Override
  public boolean isQuick() {
    return true;
  }

  @Override
  public boolean applies(Task task) {
    return Rules.of(task.problem()).isPresent();
  }

  @Override
  public Finding run(Task task, Budget budget) {
    Rules rules = Rules.of(task.problem()).orElseThrow();
    Search search = new Search(task, rules, budget);
    Set<Term> cuts = new LinkedHashSet<>();
    while (true) {
      StateEquation equation = new StateEquation(rules, cuts);
      try (Solver solver = new Solver(budget)) {
        if (search.settle(equation, solver)) {
          return search.best == null
              ? new Finding.Safe(new UnsolvableStateEquation(List.copyOf(cuts)))
              : new Finding.Unsafe(search.best.knowing(true, true));
        }
        // Other engines search the small instances of the model's own questions.
        Optional<Witness> small =
            search.best == null && cuts.isEmpty() && !task.isAboutTheModel()
                ? SmallStarts.search(task, solver, budget)
                : Optional.empty();
        if (small.isPresent()) {
          return new Finding.Unsafe(small.get());
        }
      }
      boolean isFiner = cuts.addAll(search.obstacles) || cuts.addAll(equation.thresholds());
      // A finer equation can be slow, and a run in hand must not be lost to that. Shrinking comes
      // back here.
      if (search.best != null && (!isFiner || !task.isBounded())) {
        return new Finding.Unsafe(search.best);
      }
      if (!isFiner) {
        throw new Undecided("its solutions are not runs of at most " + MOST_STEPS + " steps");
      }
    }
  }

  private static final class Search {
    final Task task;
    final Rules rules;
    final Budget budget;
    final Set<Term> obstacles = new LinkedHashSet<>();
    @Nullable Witness best;

    Search(Task task, Rules rules, Budget budget) {
      this.task = task;
      this.rules = rules;
      this.budget = budget;
    }

    /** Whether this equation shows that there is no run, or that the best is the smallest. */
    boolean settle(StateEquation equation, Solver solver) {
      solver.add(equation.formula());
      if (!solver.check()) {
        return true;
      }
      Term steps = Arithmetic.sum(equation.firings().stream().flatMap(List::stream).toList());
      boolean isTooLong = solver.value(steps) > MOST_STEPS;
      solver.add(atMost(steps, number(MOST_STEPS)));
      if ((isTooLong && !solver.check()) || (!adopt(equation, solver) && best == null)) {
        return false;
      }
      return minimize(equation, solver, task.processes(), witness -> witness.processes(task.spec()))
          && minimize(equation, solver, steps, Witness::steps);
    }

    boolean minimize(
        StateEquation equation, Solver solver, Term measure, ToLongFunction<Witness> ofWitness) {
      for (long least = 0; least < ofWitness.applyAsLong(requireNonNull(best)); ) {
        long bound = least + (ofWitness.applyAsLong(best) - least) / 2;
        if (!solver.check(solver.flagFor(atMost(measure, number(bound))))) {
          least = bound + 1;
        } else if (!adopt(equation, solver)) {
          return false;
        }
      }
      solver.add(atMost(measure, number(ofWitness.applyAsLong(best))));
      return true;
    }

    /** Whether the solver's solution is a run. It becomes the best if it is smaller. */
    boolean adopt(StateEquation equation, Solver solver) {
      Optional<Trace> trace =
          new Schedule(rules, equation)
              .order(solver, budget, obstacles)
              .filter(path -> path.statesIn(task.problem()).isPresent());
      trace
          .map(path -> new Witness(task.problem(), null, path, false, false))
          .ifPresent(
              found -> {
                Comparator<Witness> bySize =
                    Comparator.<Witness>comparingLong(witness -> witness.processes(task.spec()))
                        .thenComparingInt(Witness::steps);
                if (best == null || bySize.compare(found, best) < 0) {
                  best = found;
                }
              });
      return trace.isPresent();
    }
  }
}
