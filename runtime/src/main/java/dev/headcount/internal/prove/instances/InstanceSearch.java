package dev.headcount.internal.prove.instances;

import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Searches the small instances of a model for runs to its goals. Sizes and depths take turns, by
 * the time that each has had, so no size holds up another. One thread only.
 */
public final class InstanceSearch implements AutoCloseable {
  /** Its name as an engine. */
  public static final String NAME = "symbolic search";

  private static final int MOST_PROCESSES = 12;
  private static final int MOST_SOLVERS = 12;
  private static final int MOST_INSTANCES = 400;

  /** So many totals with a first state share alike. Each further one gets a third as much. */
  private static final int FAVOURED_TOTALS = 4;

  /** What a search counts as having had before it starts, for each smaller total. */
  private static final long ENTRY_NANOS = 15_000_000;

  private record Instance(int total, StepByStep steps, Sweeps sweeps) {}

  private final Signature signature;
  private final List<Instance> instances = new ArrayList<>();
  private final Set<Deepening> recent = new LinkedHashSet<>();
  private int largestTotal = -1;

  public InstanceSearch(RelationalSpec spec) {
    this.signature = new Signature(spec);
    while (largestTotal < MOST_PROCESSES && instances.size() < MOST_INSTANCES) {
      largestTotal++;
      for (Universe universe : Universe.withTotal(spec, largestTotal)) {
        instances.add(
            new Instance(
                largestTotal,
                new StepByStep(signature, universe),
                new Sweeps(signature, universe)));
      }
    }
  }

  /** Whether a turn could still find a run for one of the properties that is below its bound. */
  public boolean canServe(Map<String, RunSize> wanted) {
    return next(wanted).isPresent();
  }

  /**
   * Does a small piece of work, and gives the run that it found, if any.
   *
   * @param wanted for each property, what its run must be smaller than. A bound must never grow.
   * @param budget the same in all turns until the next {@link #close}
   */
  public Optional<Run> turn(Map<String, RunSize> wanted, Budget budget) {
    budget.check();
    return next(wanted)
        .flatMap(
            turn -> {
              recent.remove(turn.search());
              recent.add(turn.search());
              if (recent.size() > MOST_SOLVERS) {
                Deepening cheapest =
                    Collections.min(
                        recent.stream().filter(other -> other != turn.search()).toList(),
                        Comparator.comparingLong(Deepening::nanos));
                recent.remove(cheapest);
                cheapest.close();
              }
              return turn.search().turn(turn.goals(), budget);
            });
  }

  private record Turn(Deepening search, Map<Property, Integer> goals, double share) {}

  private Optional<Turn> next(Map<String, RunSize> wanted) {
    List<Turn> turns = new ArrayList<>();
    Set<Integer> inhabited = new HashSet<>();
    for (Instance instance : instances) {
      int rank = inhabited.size() - (inhabited.contains(instance.total()) ? 1 : 0);
      for (Deepening search : List.of(instance.steps(), instance.sweeps())) {
        Map<Property, Integer> goals = new LinkedHashMap<>();
        wanted.forEach(
            (name, bound) -> {
              Property property = signature.spec().property(name);
              int most = bound.mostStepsWith(instance.total());
              int cleared = instance.steps().cleared(property);
              if (cleared < most
                  && (cleared >= 0 || search == instance.steps())
                  && search.canServe(property, most)) {
                goals.put(property, most);
              }
            });
        if (!goals.isEmpty()) {
          double weight =
              search.handicap(goals) * Math.pow(3, Math.max(0, rank + 1 - FAVOURED_TOTALS));
          turns.add(new Turn(search, goals, weight * (search.nanos() + ENTRY_NANOS * rank)));
        }
      }
      if (instance.steps().hasFirstState()) {
        inhabited.add(instance.total());
      }
    }
    return turns.stream().min(Comparator.comparingDouble(Turn::share));
  }

  /**
   * The number of steps up to which no instance with so many processes has a run for a property: -1
   * if nothing is known, and the largest int if there is no run at all.
   */
  public int stepsCleared(String property, int processes) {
    Property goal = signature.spec().property(property);
    return processes > largestTotal
        ? -1
        : instances.stream()
            .filter(instance -> instance.total() == processes)
            .mapToInt(instance -> instance.steps().cleared(goal))
            .min()
            .orElse(Deepening.ALL);
  }

  /** Frees the solvers. What was searched is remembered, and a later turn goes on from there. */
  @Override
  public void close() {
    recent.forEach(Deepening::close);
    recent.clear();
  }
}
