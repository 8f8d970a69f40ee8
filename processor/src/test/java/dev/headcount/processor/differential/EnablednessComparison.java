package dev.headcount.processor.differential;

import static com.google.common.truth.Truth.assertWithMessage;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.relational.Fairness;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Holds the extracted conditions of fairness against a {@link StateGraph}, in every state. */
final class EnablednessComparison {
  private EnablednessComparison() {}

  /** Gives the number of comparisons. */
  static int of(Bytecode code, Dimensions dimensions, StateGraph graph) {
    RelationalSpec spec = code.spec();
    Explorer explorer = new Explorer(code, dimensions, 2, work -> {});
    TermEvaluator evaluator = new TermEvaluator(spec);
    Map<List<Integer>, Set<StateGraph.Edge>> unseen = new HashMap<>();
    IntStream.range(0, graph.states.size())
        .forEach(state -> unseen.put(graph.states.get(state), graph.edges.get(state)));
    Set<List<Integer>> seen = new HashSet<>();
    Deque<Visit> pending = new ArrayDeque<>(explorer.initialStates());
    int comparisons = 0;
    while (!pending.isEmpty()) {
      Visit visit = pending.remove();
      List<Integer> state =
          graph.cells.stream().map(cell -> valueOf(cell, visit, spec, evaluator)).toList();
      if (!seen.add(state)) {
        continue;
      }
      Set<StateGraph.Edge> edges = unseen.remove(state);
      assertWithMessage("the oracle's steps from %s with %s", state, dimensions)
          .that(edges)
          .isNotNull();
      for (Fairness fair : spec.fairness()) {
        for (int process :
            fair.process() == null
                ? List.of(StateGraph.NOBODY)
                : fair.sorts().stream().flatMap(sort -> graph.groups.get(sort).stream()).toList()) {
          StateGraph.Task task = new StateGraph.Task(fair.method(), process);
          boolean isSaid =
              evaluator
                  .load(visit)
                  .holds(
                      fair.process() == null
                          ? fair.enabled()
                          : fair.enabledFor(FirstOrder.process(process)));
          if ((isSaid || fair.isExact())
              && isSaid != edges.stream().anyMatch(edge -> edge.task().equals(task))) {
            throw new AssertionError(
                "%s is wrongly said to be %s after %s"
                    .formatted(task, isSaid ? "enabled" : "disabled", visit.run("")));
          }
          comparisons++;
        }
      }
      spec.methods().forEach(method -> pending.addAll(explorer.successors(visit, method)));
    }
    assertWithMessage("the states that only the oracle reaches with %s", dimensions)
        .that(unseen)
        .isEmpty();
    return comparisons;
  }

  private static int valueOf(
      StateGraph.Cell cell, Visit visit, RelationalSpec spec, TermEvaluator evaluator) {
    String name = cell.field().getName();
    return spec.fields().stream()
        .filter(field -> field.isCollection() && field.name().equals(name))
        .findFirst()
        .map(
            set ->
                evaluator.rows(set.variable(), visit).stream().mapToInt(row -> 1 << row[0]).sum())
        .orElseGet(() -> (int) visit.value(cell.owner(), name));
  }
}
