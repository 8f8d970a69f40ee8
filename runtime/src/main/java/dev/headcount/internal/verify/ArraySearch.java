package dev.headcount.internal.verify;

import static dev.headcount.internal.logic.Arithmetic.ZERO;

import dev.headcount.internal.prove.bounded.Unrolling;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.prove.horn.Spacer;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Trace;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Searches for a real run with the {@code @IntArray}s at small sizes, after a counter run that they
 * made unreal.
 */
final class ArraySearch {
  /** How many sizes are tried, from the least that the counter system allows. */
  static final int SIZES = 4;

  private static final int MOST_EXTRA_STEPS = 40;
  private static final Duration LONGEST = Duration.ofSeconds(20);
  private static final Duration LONGEST_PER_INSTANCE = Duration.ofSeconds(3);

  private ArraySearch() {}

  /**
   * The first run found, by size and then by length. It is the smallest unless a smaller size was
   * not searched to its end.
   */
  static Optional<Witness> find(
      Specification spec, String property, Witness abstractRun, Budget whole) {
    Budget budget = whole.part(LONGEST, 2);
    long least = abstractRun.fewestProcesses() ? abstractRun.processes(spec) : 0;
    boolean smallest = true;
    for (long total = least;
        total < abstractRun.processes(spec) + SIZES && !budget.isSpent();
        total++) {
      Witness best = null;
      boolean exhausted = true;
      for (Map<String, Integer> sizes :
          Instance.distributions(spec.roles(), Math.toIntExact(total))) {
        Instance instance = Instance.closed(spec, sizes);
        Problem problem = Problem.of(instance.system(), List.of(property), List.of());
        Budget slice = budget.part(LONGEST_PER_INSTANCE, 2);
        try {
          if (Spacer.findsInvariant(problem, slice.part(slice.remaining(), 4))) {
            continue;
          }
          exhausted = false;
          int mostSteps =
              best == null ? abstractRun.steps() + MOST_EXTRA_STEPS : Math.max(0, best.steps() - 1);
          Optional<Trace> trace = Unrolling.search(problem, ZERO, mostSteps, slice);
          if (trace.isPresent()) {
            best = new Witness(problem, instance, trace.get(), smallest, true);
          }
        } catch (Undecided e) {
          exhausted = false;
        }
      }
      if (best != null) {
        return Optional.of(best);
      }
      smallest &= exhausted;
    }
    return Optional.empty();
  }
}
