package dev.headcount.processor.differential;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Searches the product of a {@link StateGraph} and a {@link Tableau} for a fair, accepting cycle,
 * by Emerson and Lei's refinement of strongly connected components.
 */
final class FairCycles {
  private static final int MOST_NODES = 40_000;

  private record Key(int state, long memory, long due) {}

  /** A step with no task repeats the state. */
  private record Step(StateGraph.@Nullable Task task, Node target) {}

  private static final class Node {
    final Key key;
    final List<Step> steps = new ArrayList<>();
    int index;
    int low;
    boolean isOpen;

    Node(Key key) {
      this.key = key;
    }
  }

  private final StateGraph graph;
  private final Tableau tableau;
  private final Map<Key, Node> known = new HashMap<>();
  private final List<Node> nodes = new ArrayList<>();

  /** It recurses as deep as the product is large. */
  FairCycles(StateGraph graph, LiveFormula property) {
    this.graph = graph;
    this.tableau = new Tableau(graph, property);
    if (!graph.states.isEmpty()) {
      tableau.start().forEach(due -> node(new Key(0, tableau.firstMemory(), due)));
    }
    Map<Key, List<Long>> ways = new HashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      Node from = nodes.get(i);
      connect(from, null, from.key.state(), ways);
      graph
          .edges
          .get(from.key.state())
          .forEach(edge -> connect(from, edge.task(), edge.target(), ways));
    }
  }

  private void connect(
      Node from, StateGraph.@Nullable Task task, int state, Map<Key, List<Long>> ways) {
    long memory = tableau.memoryAfter(from.key.memory(), from.key.state(), state);
    for (long due :
        ways.computeIfAbsent(
            new Key(state, memory, from.key.due()),
            key -> tableau.step(key.due(), state, memory))) {
      from.steps.add(new Step(task, node(new Key(state, memory, due))));
    }
  }

  private Node node(Key key) {
    if (nodes.size() > MOST_NODES) {
      throw new StateGraph.TooLarge();
    }
    return known.computeIfAbsent(
        key,
        first -> {
          nodes.add(new Node(key));
          return nodes.get(nodes.size() - 1);
        });
  }

  /** Whether the property fails on a run that is fair to these transitions. */
  boolean exists(Map<String, RandomLiveModel.Fairness> fairness) {
    return existsAmong(new LinkedHashSet<>(nodes), fairness);
  }

  private boolean existsAmong(Set<Node> part, Map<String, RandomLiveModel.Fairness> fairness) {
    part.forEach(node -> node.index = 0);
    List<Set<Node>> components = new ArrayList<>();
    for (Node node : part) {
      if (node.index == 0) {
        visit(node, part, new ArrayDeque<>(), components);
      }
    }
    return components.stream().anyMatch(component -> existsIn(component, fairness));
  }

  /** Tarjan's algorithm. A node's index is its place on the stack. */
  private static void visit(
      Node node, Set<Node> part, Deque<Node> open, List<Set<Node>> components) {
    open.push(node);
    node.isOpen = true;
    node.index = open.size();
    node.low = node.index;
    for (Step step : node.steps) {
      Node next = step.target();
      if (next.index == 0 && part.contains(next)) {
        visit(next, part, open, components);
      }
      node.low = next.isOpen ? Math.min(node.low, next.low) : node.low;
    }
    if (node.low == node.index) {
      Set<Node> component = new LinkedHashSet<>();
      while (node.isOpen) {
        open.element().isOpen = false;
        component.add(open.pop());
      }
      components.add(component);
    }
  }

  private boolean existsIn(Set<Node> component, Map<String, RandomLiveModel.Fairness> fairness) {
    List<Step> inside =
        component.stream()
            .flatMap(node -> node.steps.stream())
            .filter(step -> component.contains(step.target()))
            .toList();
    long putOff =
        component.stream()
            .mapToLong(node -> node.key.due())
            .reduce(tableau.eventualities(), (a, b) -> a & b);
    if (inside.isEmpty() || putOff != 0) {
      return false;
    }
    Set<StateGraph.Task> neglected = new HashSet<>();
    component.forEach(
        node -> graph.edges.get(node.key.state()).forEach(edge -> neglected.add(edge.task())));
    inside.forEach(step -> neglected.remove(step.task()));
    Set<Node> allowed = new LinkedHashSet<>(component);
    for (StateGraph.Task task : neglected) {
      Predicate<Node> enables =
          node ->
              graph.edges.get(node.key.state()).stream().anyMatch(edge -> edge.task().equals(task));
      RandomLiveModel.Fairness kind = fairness.get(task.method());
      if (kind == RandomLiveModel.Fairness.WEAK && component.stream().allMatch(enables)) {
        return false;
      }
      if (kind == RandomLiveModel.Fairness.STRONG) {
        allowed.removeIf(enables);
      }
    }
    return allowed.size() == component.size() || existsAmong(allowed, fairness);
  }
}
