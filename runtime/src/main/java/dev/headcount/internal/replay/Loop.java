package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Action;
import java.util.List;

/**
 * What a {@link Replay} found in the loop of a lasso. The loop closes, and is fair.
 *
 * @param start the number of steps before it
 * @param steps how many it has; none if the run stops
 * @param starving the processes for which the property is false, among those that it captures
 * @param neglected by transition, in the model's order, and then by process
 * @param isStuck whether the run stops where no transition is enabled
 */
public record Loop(
    int start, int steps, List<Integer> starving, List<Neglect> neglected, boolean isStuck) {
  /**
   * A transition that is enabled in the loop, and never taken in it.
   *
   * @param process its first process argument, or {@link Layout#PROTOCOL} if it takes none
   * @param isAlwaysEnabled whether it is enabled in each state, so that it cannot be fair
   * @param isWeaklyFair whether it is {@code @Fair}; it cannot be strongly so
   */
  public record Neglect(
      Action method, int process, boolean isAlwaysEnabled, boolean isWeaklyFair) {}
}
