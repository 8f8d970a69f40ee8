package dev.headcount.internal.statechart;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.replay.Visit;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How some fields of one process, or of the protocol, can change. Each step of each run that
 * changes them is among the moves, but a move's guard may never be met.
 *
 * @param sort whose fields they are, or null for the protocol's
 * @param states each has a value for each facet. The first ones come first.
 * @param starts how many are first ones
 */
public record Statechart(
    @Nullable Sort sort,
    List<Facet> facets,
    List<List<Integer>> states,
    int starts,
    List<Move> moves) {

  /**
   * A transition that leads from one state to another, by their positions. They are the same if the
   * process takes it and stays.
   *
   * @param actor the parameter that the process is, or null if it is none
   * @param guard what else must hold
   */
  public record Move(
      int from, int to, Action action, Action.@Nullable Parameter actor, Term guard) {
    public boolean stays() {
      return from == to;
    }
  }

  /** The number of arrows: moves between the same two states share one. */
  public int arrows() {
    return (int)
        moves.stream()
            .filter(move -> !move.stays())
            .map(move -> List.of(move.from(), move.to()))
            .distinct()
            .count();
  }

  /**
   * The position of the state in which a process, or the protocol, is. It is -1 if Headcount
   * misread the model.
   */
  public int stateOf(Visit visit, int owner) {
    return states.indexOf(
        facets.stream()
            .map(facet -> facet.valueOf(visit.value(owner, facet.field().name())))
            .toList());
  }

  /** For each field, as in {@code phase=IDLE}. */
  public List<String> assignments(int state) {
    return IntStream.range(0, facets.size())
        .mapToObj(
            i ->
                facets.get(i).field().name()
                    + "="
                    + facets.get(i).values().get(states.get(state).get(i)))
        .toList();
  }
}
