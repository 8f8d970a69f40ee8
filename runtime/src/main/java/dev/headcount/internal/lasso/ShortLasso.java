package dev.headcount.internal.lasso;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.replay.Visit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Picks a short lasso in a product: the nearest stop, or a cycle in one of the nearest fair
 * components. To find the very shortest is NP-hard.
 */
final class ShortLasso {
  private static final int MOST_COMPONENTS = 8;

  private final Product product;
  private final int[] depths;
  private final Node.Arc[] arrivals;

  /** A repetition that nothing can see is no step. */
  private ShortLasso(Product product) {
    this.product = product;
    depths = new int[product.nodes().size()];
    arrivals = new Node.Arc[depths.length];
    Arrays.fill(depths, Integer.MAX_VALUE);
    product.firsts().forEach(first -> depths[first.number] = 0);
    Deque<Node> queue = new ArrayDeque<>(product.firsts());
    while (!queue.isEmpty()) {
      Node node = queue.remove();
      for (Node.Arc arc : node.arcs) {
        int depth = depths[node.number] + (isStep(arc) ? 1 : 0);
        if (depth < depths[arc.to().number]) {
          depths[arc.to().number] = depth;
          arrivals[arc.to().number] = arc;
          if (isStep(arc)) {
            queue.addLast(arc.to());
          } else {
            queue.addFirst(arc.to());
          }
        }
      }
    }
  }

  static Optional<Lasso> in(Product product, List<List<Node>> components, Runnable poll) {
    return components.isEmpty()
        ? Optional.empty()
        : Optional.of(new ShortLasso(product).best(components, poll));
  }

  private Lasso best(List<List<Node>> components, Runnable poll) {
    Comparator<Node> byDepth = Comparator.comparingInt(node -> depths[node.number]);
    Lasso best =
        components.stream()
            .flatMap(List::stream)
            .filter(this::mayStop)
            .min(byDepth)
            .map(stop -> run(stop, List.of()))
            .orElse(null);
    record Entry(Node node, List<Node> component) {}
    List<Entry> entries =
        components.stream()
            .map(nodes -> new Entry(nodes.stream().min(byDepth).orElseThrow(), nodes))
            .sorted(Comparator.comparing(Entry::node, byDepth))
            .limit(MOST_COMPONENTS)
            .toList();
    for (Entry entry : entries) {
      if (best == null || depths[entry.node().number] < best.end().steps()) {
        Lasso lasso =
            run(entry.node(), FairCycle.through(entry.node(), entry.component(), product, poll));
        best = best == null || lasso.end().steps() < best.end().steps() ? lasso : best;
      }
    }
    return requireNonNull(best);
  }

  private boolean mayStop(Node node) {
    Conditions conditions = product.conditions();
    return node.arcs.stream().anyMatch(arc -> arc.edge() == null && arc.to() == node)
        && node.requested().stream()
            .noneMatch(each -> conditions.isWeak(each) || conditions.isStrong(each));
  }

  private boolean isStep(Node.Arc arc) {
    return arc.edge() != null || product.readsHistory();
  }

  /** Takes the way to a node, and then a cycle, on the bytecode. */
  private Lasso run(Node entry, List<Node.Arc> cycle) {
    Deque<Node.Arc> stem = new ArrayDeque<>();
    Node first = entry;
    for (; arrivals[first.number] != null; first = stem.element().from()) {
      stem.push(arrivals[first.number]);
    }
    List<Node.Arc> arcs = new ArrayList<>(stem);
    arcs.addAll(cycle);
    StateGraph graph = product.graph();
    Visit at = first.vertex.state;
    Permutation frame = Permutation.identity(graph.layout().processes());
    synchronized (graph) {
      for (Node.Arc arc : arcs) {
        if (isStep(arc)) {
          at = arc.edge() == null ? at.stutter() : graph.follow(at, frame, arc.edge());
          frame = arc.carry(frame);
        }
      }
    }
    return new Lasso(at, (int) cycle.stream().filter(this::isStep).count()).shortened();
  }
}
