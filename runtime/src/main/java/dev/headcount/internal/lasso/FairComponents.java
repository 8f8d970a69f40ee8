package dev.headcount.internal.lasso;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The strongly connected parts of a {@link Product} that have a fair cycle, by the algorithm of
 * Emerson and Lei for Streett conditions.
 *
 * <p>A component of the quotient stands for some of the real graph, all alike. In one of those, a
 * node appears under the numbering that a spanning tree gives it, followed by any product of the
 * renumberings that the other arcs make. So what is requested or granted somewhere in it is the
 * orbit of what is so under the tree's numberings.
 */
final class FairComponents {
  private static final int NODES_BETWEEN_POLLS = 1_024;

  private final Conditions conditions;
  private final Permutation identity;
  private final Runnable poll;
  private final List<List<Node>> fair = new ArrayList<>();
  private final Deque<List<Node>> pending = new ArrayDeque<>();

  // By the number of a node. An arc counts only if its ends are in one region.
  private final int[] regions;
  private final int[] indices;
  private final int[] lowest;
  private final int[] arcsTried;
  private final Permutation[] frames;

  private int lastRegion;
  private int visited;

  private FairComponents(Product product, Runnable poll) {
    this.conditions = product.conditions();
    this.identity = Permutation.identity(product.graph().layout().processes());
    this.poll = poll;
    int size = product.nodes().size();
    regions = new int[size];
    indices = new int[size];
    lowest = new int[size];
    arcsTried = new int[size];
    frames = new Permutation[size];
  }

  /** In each, a cycle through all arcs is fair, once it has come back process by process. */
  static List<List<Node>> of(Product product, Runnable poll) {
    FairComponents search = new FairComponents(product, poll);
    search.pending.add(product.nodes().stream().filter(node -> !node.arcs.isEmpty()).toList());
    while (!search.pending.isEmpty()) {
      search.split(search.pending.remove());
    }
    return search.fair;
  }

  /** Tarjan's algorithm, with a stack of its own. */
  private void split(List<Node> part) {
    int region = ++lastRegion;
    for (Node node : part) {
      regions[node.number] = region;
      indices[node.number] = 0;
      arcsTried[node.number] = 0;
    }
    Deque<Node> path = new ArrayDeque<>();
    Deque<Node> open = new ArrayDeque<>();
    for (Node root : part) {
      if (indices[root.number] == 0) {
        enter(root, path, open);
      }
      while (!path.isEmpty()) {
        Node node = path.element();
        int at = node.number;
        if (arcsTried[at] < node.arcs.size()) {
          Node next = node.arcs.get(arcsTried[at]).to();
          if (regions[next.number] == region && indices[next.number] == 0) {
            enter(next, path, open);
            continue;
          }
          arcsTried[at]++;
          if (regions[next.number] == region) {
            lowest[at] = Math.min(lowest[at], lowest[next.number]);
          }
        } else if (lowest[path.pop().number] == indices[at]) {
          List<Node> component = new ArrayList<>();
          lastRegion++;
          while (regions[at] == region) {
            regions[open.element().number] = lastRegion;
            component.add(open.pop());
          }
          examine(component);
        }
      }
    }
  }

  private void enter(Node node, Deque<Node> path, Deque<Node> open) {
    if (++visited % NODES_BETWEEN_POLLS == 0) {
      poll.run();
    }
    indices[node.number] = visited;
    lowest[node.number] = visited;
    path.push(node);
    open.push(node);
  }

  private void examine(List<Node> component) {
    Set<Permutation> generators = new HashSet<>();
    BitSet granted = new BitSet();
    if (!span(component, generators, granted)) {
      return;
    }
    BitSet owed = new BitSet();
    BitSet throughout = (BitSet) requested(component.get(0)).clone();
    for (Node node : component) {
      BitSet requested = requested(node);
      owed.or(requested);
      throughout.and(requested);
    }
    close(owed, generators);
    close(granted, generators);
    owed.andNot(granted);
    BitSet released = (BitSet) owed.clone();
    released.andNot(throughout);
    close(released, generators);
    if (owed.stream().anyMatch(each -> conditions.isWeak(each) && !released.get(each))) {
      return;
    }
    BitSet forbidden = new BitSet();
    owed.stream().filter(conditions::isStrong).forEach(forbidden::set);
    if (forbidden.isEmpty()) {
      fair.add(component);
    } else {
      pending.add(
          component.stream().filter(node -> !requested(node).intersects(forbidden)).toList());
    }
  }

  /** Numbers each node's processes as those of the first, and tells whether there is an arc. */
  private boolean span(List<Node> component, Set<Permutation> generators, BitSet granted) {
    Node root = component.get(0);
    Set<Node> reached = new HashSet<>(List.of(root));
    Deque<Node> queue = new ArrayDeque<>(List.of(root));
    frames[root.number] = identity;
    boolean hasArc = false;
    for (int done = 1; !queue.isEmpty(); done++) {
      if (done % NODES_BETWEEN_POLLS == 0) {
        poll.run();
      }
      Node node = queue.remove();
      Permutation frame = requireNonNull(frames[node.number]);
      for (Node.Arc arc : node.arcs) {
        int to = arc.to().number;
        if (regions[to] != regions[root.number]) {
          continue;
        }
        hasArc = true;
        if (arc.granted() >= 0) {
          granted.set(conditions.rename(arc.granted(), frame));
        }
        Permutation carried = arc.carry(frame);
        if (reached.add(arc.to())) {
          frames[to] = carried;
          queue.add(arc.to());
        } else if (!carried.equals(frames[to])) {
          generators.add(frames[to].inverse().then(carried));
        }
      }
    }
    return hasArc;
  }

  private BitSet requested(Node node) {
    return conditions.rename(node.requested(), frames[node.number]);
  }

  private void close(BitSet set, Set<Permutation> generators) {
    for (int before = -1; before != set.cardinality(); ) {
      before = set.cardinality();
      generators.forEach(generator -> set.or(conditions.rename(set, generator)));
    }
  }
}
