package dev.headcount.internal.lasso;

import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.Visit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A run of the bytecode to a visit, whose last steps repeat for ever as those of a {@link Run}. */
record Lasso(Visit end, int loop) {
  Run run(String property) {
    return end.run(property).withLoop(loop);
  }

  /**
   * The same infinite run in the fewest steps. The automaton may have needed a turn of the loop to
   * settle, or several to come back.
   */
  Lasso shortened() {
    List<Visit> path = end.path();
    int stem = end.steps() - loop;
    if (path.stream().skip(stem + 1L).noneMatch(Visit::isChanged)) {
      while (stem > 0 && !path.get(stem).isChanged()) {
        stem--;
      }
      return new Lasso(path.get(stem), 0);
    }
    int period = 1;
    while (loop % period != 0 || !repeats(path, stem + 1, end.steps() - period, period)) {
      period++;
    }
    while (stem > 0 && repeats(path, stem, stem, period)) {
      stem--;
    }
    return new Lasso(path.get(stem + period), period);
  }

  /** Whether each step from one to another is taken again after a period, from the same state. */
  private static boolean repeats(List<Visit> path, int first, int last, int period) {
    return IntStream.rangeClosed(first, last)
        .allMatch(
            step ->
                Arrays.equals(path.get(step - 1).state(), path.get(step - 1 + period).state())
                    && path.get(step).move().equals(path.get(step + period).move()));
  }
}
