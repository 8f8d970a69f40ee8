package dev.headcount.internal.liveness;

import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Edge;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** The order of a system's local states, by where a process can go from each. */
final class LocalOrder {
  private final CompiledModel model;
  private final List<BitSet> reach = new ArrayList<>();

  LocalOrder(CompiledModel model) {
    this.model = model;
    for (int state = 0; state < model.states().size(); state++) {
      reach.add(new BitSet());
      reach.get(state).set(state);
    }
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Edge edge : model.edges()) {
        int before = reach.get(edge.from()).cardinality();
        reach.get(edge.from()).or(reach.get(edge.to()));
        grew |= reach.get(edge.from()).cardinality() > before;
      }
    }
  }

  /** Whether a process can leave a local state and come back to it. */
  boolean hasCycle() {
    return model.edges().stream().anyMatch(edge -> edge.from() != edge.to() && isReversible(edge));
  }

  private boolean isReversible(Edge edge) {
    return reach.get(edge.to()).get(edge.from());
  }

  /**
   * A sum of counters that never rises, since a process never gains local states that it can go to;
   * nothing if it cannot fall either.
   */
  Optional<Term> rank() {
    if (model.edges().stream().allMatch(this::isReversible)) {
      return Optional.empty();
    }
    List<Integer> levels = reach.stream().map(BitSet::cardinality).distinct().sorted().toList();
    Linear rank = new Linear();
    for (int i = 0; i < reach.size(); i++) {
      rank.add(levels.indexOf(reach.get(i).cardinality()), model.states().get(i).counter());
    }
    return Optional.of(rank.build());
  }
}
