package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.liveness.Arena.Detail;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.temporal.FairRuns;
import dev.headcount.internal.temporal.Pin;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds ranks for tails, and has their arenas confirm them for all sizes. One thread only. */
final class RankSearch {
  private static final int MOST_ATTEMPTS = 3;

  private final Ranking ranking;

  /** Measures in a rank that could not be confirmed, which takes long to find out. */
  private final Set<Term> refused = new HashSet<>();

  RankSearch(Budget budget) {
    this.ranking = new Ranking(budget);
  }

  /** A weighted sum of the measures at some detail. */
  Optional<Term> fitted(Arena arena, Tail tail, Detail detail) {
    List<Term> measures = new ArrayList<>(arena.measures(tail, detail));
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      measures.removeAll(refused);
      Optional<Term> rank = ranking.find(arena.probe(), tail, measures);
      if (rank.isEmpty() || confirms(arena, tail, rank.get(), measures)) {
        return rank;
      }
    }
    return Optional.empty();
  }

  /** One measure of the backlog, which takes no fitting. */
  Optional<Term> ofBacklog(Arena arena, Tail tail) {
    return single(arena, tail, arena.backlog().stream(), TRUE);
  }

  /** One measure of the last pinned member, which falls in a fair step of its own. */
  Optional<Term> ofLastPin(Arena arena, Tail tail) {
    FairRuns runs = tail.product().runs();
    Pin pin = runs.lastPin();
    Term works =
        or(
            runs.requirements().stream()
                .filter(each -> pin.equals(each.pin()))
                .map(arena.probe().motion::takes)
                .toList());
    if (!arena.probe().has(tail, works)) {
      return Optional.empty();
    }
    Stream<Term> own =
        Stream.concat(arena.backlog().stream(), arena.measures(tail, Detail.GUARDS).stream())
            .filter(measure -> Subterms.contains(measure, pin.process()));
    return single(arena, tail, own, works);
  }

  private Optional<Term> single(Arena arena, Tail tail, Stream<Term> measures, Term steps) {
    List<Term> open = measures.filter(measure -> !refused.contains(measure)).toList();
    return Ranking.byThemselves(arena.probe(), tail, open, steps)
        .filter(measure -> confirms(arena, tail, measure, List.of(measure)))
        .findFirst();
  }

  /** If not, the largest of some measures that the rank has is blamed. */
  private boolean confirms(Arena arena, Tail tail, Term rank, List<Term> measures) {
    boolean isConfirmed = arena.confirms(tail, rank);
    if (!isConfirmed) {
      measures.stream()
          .filter(measure -> Subterms.contains(rank, measure))
          .max(Comparator.comparingInt(Term::size))
          .ifPresent(refused::add);
    }
    return isConfirmed;
  }
}
