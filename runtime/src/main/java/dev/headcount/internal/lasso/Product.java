package dev.headcount.internal.lasso;

import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.TermEvaluator;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The product of a {@link StateGraph} with the {@link History} and the {@link Tableau} of a {@link
 * Violation}. Its fair cycles are the fair runs that satisfy the formula. It may have no end, so it
 * grows by turns, and a cycle in any part of it is real.
 *
 * <p>It grows breadth first. But once numbers grow large, three nodes in four are those with the
 * smallest, since a number that only grows is on no cycle. One thread only.
 */
final class Product {
  private record Key(Vertex vertex, LongBuffer ghosts, BitSet obligations) {}

  private static final int FIRST_LOOK = 256;

  private final StateGraph graph;
  private final Conditions conditions;
  private final TermEvaluator evaluator;
  private final Tableau tableau;
  private final History history;
  private final List<Node> nodes = new ArrayList<>();
  private final List<Node> firsts = new ArrayList<>();
  private final Map<Key, Node> known = new HashMap<>();

  /** By the obligations before the state is read. */
  private final Map<Key, List<Node>> readings = new HashMap<>();

  private final PriorityQueue<Node> bySize =
      new PriorityQueue<>(
          Comparator.<Node>comparingLong(this::excess).thenComparingInt(node -> node.number));

  private @Nullable Node current;
  private boolean isStarted;
  private int firstsRead;
  private int oldest;
  private int expanded;
  private int lookedAt;
  private long usualNumber;
  private long arcs;
  private long spent;
  private boolean isPartial;
  private boolean isWindowed;

  Product(StateGraph graph, Violation violation) {
    this.graph = graph;
    Layout layout = graph.layout();
    conditions =
        new Conditions(violation.families(), layout.spec().fairness().size(), layout.processes());
    evaluator = violation.evaluator();
    tableau = new Tableau(violation, conditions, layout);
    synchronized (graph) {
      history = new History(violation, layout);
    }
  }

  StateGraph graph() {
    return graph;
  }

  Conditions conditions() {
    return conditions;
  }

  List<Node> firsts() {
    return firsts;
  }

  List<Node> nodes() {
    return nodes;
  }

  boolean readsHistory() {
    return history.isRead();
  }

  /** Whether all first states of the instance are known. */
  boolean isStarted() {
    return isStarted;
  }

  /** Whether the instance has a first state, whatever the formula says of it. */
  boolean hasStates() {
    return firstsRead > 0;
  }

  boolean isComplete() {
    return isStarted && expanded == nodes.size();
  }

  /** Whether some run was left out, for an overflow or a window. */
  boolean isPartial() {
    return isPartial;
  }

  /** Whether wider windows would give more runs. */
  boolean isWindowed() {
    return isWindowed;
  }

  /** How far even the smallest numbers that are left lie above the usual ones. */
  long excess() {
    return bySize.isEmpty() ? 0 : excess(bySize.element());
  }

  private long excess(Node node) {
    return Math.max(0, node.vertex.largestNumber - usualNumber);
  }

  /** In the units of an explorer's meter. What others did on the graph does not count. */
  long work() {
    return spent + 8 * arcs + 40L * nodes.size() + tableau.work();
  }

  /** About how much memory it holds, with its graph. */
  long bytes() {
    return graph.bytes() + 200L * (nodes.size() + readings.size()) + 28 * arcs;
  }

  /** Does about so much work. It stops early once it {@link #isStarted}. */
  void grow(long work) {
    long end = work() + work;
    synchronized (graph) {
      graph
          .explorer()
          .inOneGo(
              () -> {
                boolean wasStarted = isStarted;
                while (isStarted == wasStarted && !isComplete() && work() < end) {
                  advance(end - work());
                }
              });
      isPartial |= graph.isPartial();
      isWindowed = graph.explorer().wasWindowed();
    }
  }

  private void advance(long allowance) {
    long before = graph.work();
    Node node = isStarted ? next() : null;
    boolean isReady =
        node == null
            ? graph.start(before + allowance)
            : graph.expand(node.vertex, before + allowance);
    spent += graph.work() - before;
    if (!isReady) {
      return;
    }
    long evaluated = evaluator.work();
    try {
      if (node != null) {
        current = null;
        node.isExpanded = true;
        expanded++;
        expand(node);
      } else if (firstsRead < graph.firsts().size()) {
        readFirst(graph.firsts().get(firstsRead++));
      } else {
        isStarted = true;
      }
    } catch (ArithmeticException e) {
      // The formula leaves the longs there, so the runs through that state are left out.
      isPartial = true;
    }
    spent += evaluator.work() - evaluated;
  }

  private void readFirst(Vertex first) {
    if (firstsRead == 1) {
      usualNumber =
          graph.firsts().stream().mapToLong(each -> each.largestNumber).max().orElseThrow()
              + graph.layout().processes()
              + 2;
    }
    firsts.addAll(read(first, history.first(first.state), tableau.first()));
  }

  private Node next() {
    while (current == null) {
      Node node = expanded % 4 == 3 ? nodes.get(oldest++) : bySize.remove();
      current = node.isExpanded ? null : node;
    }
    return current;
  }

  private void expand(Node from) {
    long[] ghosts = history.after(from.vertex.state, from.ghosts);
    List<Node.Arc> found = new ArrayList<>();
    for (Node to : read(from.vertex, ghosts, from.obligations)) {
      found.add(new Node.Arc(from, null, to));
    }
    boolean renames = conditions.mentionsProcesses(from.obligations);
    for (Vertex.Edge edge : from.vertex.edges) {
      BitSet obligations =
          renames ? conditions.rename(from.obligations, edge.back().inverse()) : from.obligations;
      for (Node to : read(edge.target(), history.rename(ghosts, edge.back()), obligations)) {
        found.add(new Node.Arc(from, edge, to));
      }
    }
    from.arcs = List.copyOf(found);
    arcs += found.size();
  }

  private List<Node> read(Vertex vertex, long[] ghosts, BitSet obligations) {
    return readings.computeIfAbsent(
        new Key(vertex, LongBuffer.wrap(ghosts), obligations),
        key -> {
          evaluator.load(vertex.state, ghosts);
          List<Node> after = new ArrayList<>(1);
          for (BitSet left : tableau.read(obligations)) {
            after.add(known.computeIfAbsent(new Key(vertex, key.ghosts(), left), this::newNode));
          }
          return after;
        });
  }

  private Node newNode(Key key) {
    Node node = new Node(nodes.size(), key.vertex(), key.ghosts().array(), key.obligations());
    nodes.add(node);
    bySize.add(node);
    return node;
  }

  /** Whether a renumbering leaves a node as it is. */
  boolean isAutomorphism(Node node, Permutation permutation) {
    synchronized (graph) {
      return conditions.rename(node.obligations, permutation).equals(node.obligations)
          && Arrays.equals(history.rename(node.ghosts, permutation), node.ghosts)
          && graph.isAutomorphism(node.vertex, permutation);
    }
  }

  /** Whether it has grown so much since the last {@link #look} that the next one pays. */
  boolean isWorthALook() {
    return isComplete() || expanded >= Math.max(FIRST_LOOK, 2 * lookedAt);
  }

  /**
   * A short lasso in what has been expanded, if there is any. If the poll throws, nothing is lost.
   */
  Optional<Lasso> look(Runnable poll) {
    if (expanded == lookedAt) {
      return Optional.empty();
    }
    Optional<Lasso> lasso = ShortLasso.in(this, FairComponents.of(this, poll), poll);
    spent += 4 * arcs + 20L * expanded;
    lookedAt = lasso.isEmpty() ? expanded : lookedAt;
    return lasso;
  }
}
