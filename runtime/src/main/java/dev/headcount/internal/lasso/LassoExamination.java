package dev.headcount.internal.lasso;

import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.Rota;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.List;

/**
 * What came of holding a liveness property against the bytecode: a search for a lasso that violates
 * its formula, and a {@link Comparison} of what was read with what runs.
 */
public sealed interface LassoExamination {
  /**
   * No violation was found, and all that was compared agrees.
   *
   * @param states how many were explored, up to symmetry
   * @param lassos on how many the method and the formula were compared
   * @param enablings how often the formula of a fair transition was compared with trying it out
   * @param mostProcesses the size of the largest instance with a state
   */
  record Agreed(int states, int lassos, int enablings, int mostProcesses)
      implements LassoExamination {}

  /** The method is false on a fair lasso, which has yet to be replayed. */
  record Refuted(Run run, boolean isSmallest) implements LassoExamination {}

  /** What was read differs from the bytecode, or that cannot be run, as the text says. */
  record Differs(String where) implements LassoExamination {}

  /**
   * Cross-examines a proof. The work is fixed, and it shares no graph with other searches, so the
   * result is always the same. Runs that overflow do not count, unless the graphs are {@linkplain
   * StateGraphs#asCompiled as compiled}.
   *
   * @param poll it may throw to stop the examination
   */
  static LassoExamination of(StateGraphs graphs, Property property, Runnable poll) {
    return of(graphs, property, List.of(), poll);
  }

  /** The same, with some more instances, as for a model whose small ones have no first state. */
  static LassoExamination of(
      StateGraphs graphs, Property property, List<Dimensions> suggested, Runnable poll) {
    Violation violation = Violation.of(graphs.spec(), property);
    LassoSearch search = new LassoSearch(graphs.fresh(), property.name(), violation);
    List<StateGraph> explored = new ArrayList<>();
    search.collectGraphsIn(explored);
    suggested.forEach(search::suggest);
    // Sizes and parameters with no first state may use up the work, which then comes again.
    for (int times = 1;
        times <= 20 && explored.stream().allMatch(graph -> graph.firsts().isEmpty());
        times++) {
      search.search(times * 4L * Rota.TURN, poll);
    }
    boolean isSmallest = search.found().filter(LassoSearch.Found::isSmallest).isPresent();
    Comparison comparison = new Comparison(graphs.compiled(), property, violation, poll);
    try {
      return search
          .failure()
          .<LassoExamination>map(Differs::new)
          .or(
              () ->
                  search.lasso().flatMap(lasso -> comparison.confirm(explored, lasso, isSmallest)))
          .orElseGet(() -> comparison.sample(explored, 24, 3 * Rota.TURN));
    } catch (Explorer.Failure e) {
      return new Differs(String.valueOf(e.getMessage()));
    }
  }
}
