package dev.headcount.internal.replay;

import static java.util.stream.Collectors.toCollection;

import dev.headcount.internal.relational.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Looks for a number that has no bound: on the way to a state, some steps that leave it larger or
 * smaller, and do so again whenever they are repeated. That is tried many times, not proved.
 */
public final class Pumping {
  /**
   * A field, and the transitions that move it.
   *
   * @param repeats how often they were repeated, each time moving it further
   */
  public record Pump(String field, List<String> transitions, int repeats) {}

  private static final int REPEATS = 1_000;
  private static final int LONGEST_CYCLE = 8;
  private static final int MOST_BEGINNINGS = 24;

  private Pumping() {}

  /** The shortest such steps among the first on the way to a visit of an explorer. */
  public static Optional<Pump> find(Explorer explorer, Visit end) {
    List<Visit> path = end.path();
    for (int length = 1; length <= LONGEST_CYCLE; length++) {
      for (int from = 0; from < MOST_BEGINNINGS && from + length < path.size(); from++) {
        List<Visit> cycle = path.subList(from + 1, from + length + 1);
        Optional<Pump> pump =
            moved(explorer, path.get(from), cycle)
                .map(
                    field ->
                        new Pump(
                            field,
                            cycle.stream().map(Visit::transition).distinct().toList(),
                            REPEATS));
        if (pump.isPresent()) {
          return pump;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<String> moved(Explorer explorer, Visit start, List<Visit> cycle) {
    Layout layout = start.layout();
    List<Integer> moving =
        IntStream.range(0, layout.width())
            .filter(cell -> layout.column(cell).field.type() instanceof Type.Int)
            .boxed()
            .collect(toCollection(ArrayList::new));
    Visit at = start;
    for (int repeat = 0; repeat < REPEATS && !moving.isEmpty(); repeat++) {
      Visit before = at;
      for (Visit step : cycle) {
        Optional<Visit> next = explorer.repeat(step, at);
        if (next.isEmpty()) {
          return Optional.empty();
        }
        at = next.get();
      }
      Visit after = at;
      moving.removeIf(
          cell -> {
            int direction = direction(start, cycle.get(cycle.size() - 1), cell);
            return direction == 0 || direction != direction(before, after, cell);
          });
    }
    return moving.stream().findFirst().map(cell -> layout.column(cell).field.name());
  }

  private static int direction(Visit before, Visit after, int cell) {
    Layout layout = before.layout();
    return Long.compare(
        layout.leaves(after.state(), cell)[0], layout.leaves(before.state(), cell)[0]);
  }
}
