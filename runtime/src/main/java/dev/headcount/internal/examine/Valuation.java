package dev.headcount.internal.examine;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.replay.Visit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;

/** The values of some variables in the states of a sample. */
final class Valuation {
  private final Reading reading;
  private final Function<Visit, Map<Term, Long>> ghosts;
  private final Map<Term, Integer> positions = new HashMap<>();

  /** The function gives the monitors' values. */
  Valuation(List<Term> variables, Reading reading, Function<Visit, Map<Term, Long>> ghosts) {
    this.reading = reading;
    this.ghosts = ghosts;
    variables.forEach(variable -> positions.put(variable, positions.size()));
  }

  int positionOf(Term variable) {
    return requireNonNull(positions.get(variable));
  }

  /**
   * The values in the variables' order, some of which may be {@link Reading#FREE}. No breach has
   * raised a flag.
   */
  long[] of(Visit visit, List<Integer> actors) {
    long[] values = new long[positions.size()];
    ObjLongConsumer<Term> store =
        (variable, value) -> {
          Integer position = positions.get(variable);
          if (position != null) {
            values[position] = value;
          }
        };
    reading.read(visit, actors, store);
    ghosts.apply(visit).forEach(store::accept);
    return values;
  }

  /** The same with zero for what is free, which is in the range of every field. */
  static long[] settled(long[] values) {
    long[] settled = values.clone();
    for (int i = 0; i < settled.length; i++) {
      settled[i] = settled[i] == Reading.FREE ? 0 : settled[i];
    }
    return settled;
  }
}
