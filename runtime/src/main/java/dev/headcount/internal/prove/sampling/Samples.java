package dev.headcount.internal.prove.sampling;

import dev.headcount.internal.solver.Budget;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** A growing set of states, closed under some of the steps from them. One thread only. */
public final class Samples {
  /** In longs. Past it, new states are shown to the listener, and not kept. */
  private static final long MOST_WEIGHT = 16_000_000;

  private static final int LONGEST_WALK = 64;
  private static final int LONGEST_DETOUR = 16;

  /** No walk goes on from a deeper state, or numbers and sets would only grow. */
  private static final int DEEPEST = 400;

  private final Simulator simulator;
  private final Predicate<State> listener;
  private final List<State> states = new ArrayList<>();
  private final Set<Long> seen = new HashSet<>();
  private final Map<Long, List<State>> byOutline = new HashMap<>();
  private final List<List<State>> outlines = new ArrayList<>();
  private long weight;

  /** The listener is told of each new state, and says whether it must be kept. */
  public Samples(Simulator simulator, Predicate<State> listener) {
    this.simulator = simulator;
    this.listener = listener;
  }

  /** In the order in which they were found. */
  public List<State> states() {
    return Collections.unmodifiableList(states);
  }

  public boolean contains(State state) {
    return seen.contains(state.fingerprint());
  }

  public void add(State state) {
    long fingerprint = state.fingerprint();
    if (!seen.contains(fingerprint) && (listener.test(state) || weight < MOST_WEIGHT)) {
      seen.add(fingerprint);
      states.add(state);
      weight += state.weight();
      byOutline
          .computeIfAbsent(
              state.outline(),
              key -> {
                outlines.add(new ArrayList<>());
                return outlines.get(outlines.size() - 1);
              })
          .add(state);
    }
  }

  /**
   * Takes about so many steps, in long walks from first states and from the states so far. Of
   * those, a rare kind is taken as often as a common one.
   */
  public void explore(List<World> worlds, int steps, Budget budget) {
    for (int left = steps; left > 0 && !states.isEmpty(); ) {
      budget.check();
      List<State> alike = outlines.get(simulator.below(outlines.size()));
      State from = alike.get(simulator.below(alike.size()));
      if (!worlds.isEmpty() && (from.depth > DEEPEST || simulator.below(8) == 0)) {
        from = simulator.start(worlds.get(simulator.below(worlds.size()))).orElse(from);
        add(from);
      }
      left -= 1 + simulator.walk(from, 1 + simulator.below(LONGEST_WALK), this::add);
    }
  }

  /** Takes about so many steps, in short walks from one state. */
  public void exploreNear(State state, int steps) {
    for (int left = steps; left > 0; ) {
      left -= 1 + simulator.walk(state, 1 + simulator.below(LONGEST_DETOUR), this::add);
    }
  }
}
