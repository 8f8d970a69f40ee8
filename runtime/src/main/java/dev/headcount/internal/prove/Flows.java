package dev.headcount.internal.prove;

import dev.headcount.internal.certify.Proof;
import dev.headcount.internal.certify.Rules;
import dev.headcount.internal.certify.StateEquation;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.Trace;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.certify.StateEquation.Precision;

/**
 * For steps that add constants: solves the state equation, more precisely each time that a solution cannot be put in order. No solution is a proof.
 * Since every run is a solution, the least solution that is a run is the smallest run, however long.
 */
final class Flows implements Engine {
  private static final long MOST_STEPS = 20_000;

  @Override
  public String name() { return "state equation"; }

  @Override
  public boolean isQuick() { return true; }

  @Override
  public boolean applies(Task task) { return Rules.of(task.problem()).isPresent(); }

  @Override
  public Finding run(Task task, Budget budget) {
    Rules rules = Rules.of(task.problem()).orElseThrow();
    Search search = new Search(task, rules, budget);
    for (Precision precision : Precision.values()) {
      try (Solver solver = new Solver(budget)) {
        if (search.settle(new StateEquation(rules, precision), solver)) {
          return search.best == null ? new Finding.Safe(new Proof.NoFlow(precision)) : new Finding.Unsafe(search.best.knowing(true, true));
        }
      } catch (Undecided e) {
        if (search.best == null) { throw e; }
        break;
      }
      // The finest equation can be slow, and a run in hand must not be lost to that. Shrinking comes back here.
      if (search.best != null && !task.isBounded()) { break; }
    }
    if (search.best == null) { throw new Undecided("its solutions are not runs of at most " + MOST_STEPS + " steps"); }
    return new Finding.Unsafe(search.best);
  }

  private static final class Search {
    final Task task;
    final Rules rules;
    final Budget budget;
    @Nullable Witness best;

    Search(Task task, Rules rules, Budget budget) { this.task = task; this.rules = rules; this.budget = budget; }

    /** Whether this equation shows that there is no run, or that the best is the smallest. */
    boolean settle(StateEquation equation, Solver solver) {
      solver.add(equation.formula());
      if (!solver.check()) { return true; }
      Term steps = Arithmetic.sum(equation.firings().stream().flatMap(List::stream).toList());
      if (solver.value(steps) > MOST_STEPS && !solver.check(solver.flagFor(atMost(steps, number(MOST_STEPS))))) { return false; }
      if (!adopt(equation, solver) && best == null) { return false; }
      solver.add(atMost(steps, number(MOST_STEPS)));
      return minimize(equation, solver, task.processes(), witness -> witness.processes(task.spec())) && minimize(equation, solver, steps, Witness::steps);
    }

    boolean minimize(StateEquation equation, Solver solver, Term measure, ToLongFunction<Witness> ofWitness) {
      for (long least = 0; least < ofWitness.applyAsLong(requireNonNull(best)); ) {
        long bound = least + (ofWitness.applyAsLong(best) - least) / 2;
        if (!solver.check(solver.flagFor(atMost(measure, number(bound))))) { least = bound + 1; }
        else if (!adopt(equation, solver)) { return false; }
      }
      solver.add(atMost(measure, number(ofWitness.applyAsLong(best))));
      return true;
    }

    /** Whether the solver's solution is a run. It becomes the best if it is smaller. */
    boolean adopt(StateEquation equation, Solver solver) {
      Optional<Trace> trace = new Schedule(rules, equation).order(solver, budget).filter(path -> path.statesIn(task.problem()).isPresent());
      trace.map(path -> new Witness(task.problem(), null, path, false, false)).ifPresent(found -> {
        Comparator<Witness> bySize = Comparator.<Witness>comparingLong(witness -> witness.processes(task.spec())).thenComparingInt(Witness::steps);
        if (best == null || bySize.compare(found, best) < 0) { best = found; }
      });
      return trace.isPresent();
    }
  }
}
