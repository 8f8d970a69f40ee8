package dev.headcount.internal.lasso;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.replay.GhostLayout;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The values of the ghosts that a formula reads. The others stay zero, and so split no states. */
final class History {
  private final List<Ghost> ghosts;
  private final GhostLayout places;
  private final TermEvaluator evaluator;
  private final int[] placesRead;
  private final long[] zeros;

  History(Violation violation, Layout layout) {
    this.ghosts = layout.spec().ghosts();
    this.places = layout.ghosts();
    this.evaluator = violation.evaluator();
    placesRead =
        IntStream.range(0, places.size())
            .filter(at -> violation.reads(places.ghostAt(at)))
            .toArray();
    zeros = new long[isRead() ? places.size() : 0];
  }

  /** Without history, a formula cannot tell whether a state is repeated. */
  boolean isRead() {
    return placesRead.length > 0;
  }

  long[] first(Visit state) {
    long[] values = zeros.clone();
    for (int place : placesRead) {
      // A first value may read those of earlier ghosts.
      evaluator.load(state, values);
      values[place] = valueAt(place, ghosts.get(places.ghostAt(place)).initial());
    }
    return values;
  }

  /** The values after any step from a state. */
  long[] after(Visit state, long[] before) {
    long[] values = isRead() ? zeros.clone() : zeros;
    evaluator.load(state, before);
    for (int place : placesRead) {
      values[place] = valueAt(place, ghosts.get(places.ghostAt(place)).next());
    }
    return values;
  }

  private long valueAt(int place, Term term) {
    Ghost ghost = ghosts.get(places.ghostAt(place));
    return evaluator.valueAt(term, ghost.function().parameters(), places.argumentsAt(place));
  }

  /** The permutation gives the old number of each process. */
  long[] rename(long[] values, Permutation back) {
    long[] renamed = isRead() ? zeros.clone() : zeros;
    for (int place : placesRead) {
      long[] old = Arrays.stream(places.argumentsAt(place)).map(p -> back.apply((int) p)).toArray();
      renamed[place] = values[places.placeOf(places.ghostAt(place), old)];
    }
    return renamed;
  }
}
