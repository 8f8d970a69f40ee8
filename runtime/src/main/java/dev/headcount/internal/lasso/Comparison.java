package dev.headcount.internal.lasso;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.relational.Fairness;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.ReplayMismatch;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.TemporalEvaluator;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Property;
import java.nio.IntBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/**
 * Holds the formula of a liveness property against its method, on random lassos whether fair or
 * not, and the formulas of the fair transitions against the explored states. No other thread may
 * use the graphs.
 */
final class Comparison {
  private static final int MOST_STEPS = 24;

  private final Bytecode compiled;
  private final Property property;
  private final Runnable poll;
  private final Temporal violation;
  private final TermEvaluator evaluator;
  private final Random random = new Random(0);
  private final Set<Run> compared = new HashSet<>();
  private int enablings;

  Comparison(Bytecode compiled, Property property, Violation violation, Runnable poll) {
    this.compiled = compiled;
    this.property = property;
    this.poll = poll;
    this.violation = violation.root().formula();
    this.evaluator = violation.evaluator();
  }

  /**
   * For a fair lasso of one of the graphs that violates the formula. Nothing if the method
   * overflows.
   */
  Optional<LassoExamination> confirm(List<StateGraph> graphs, Lasso lasso, boolean isSmallest) {
    return graphs.stream()
        .filter(graph -> graph.layout() == lasso.end().layout())
        .findFirst()
        .orElseThrow()
        .explorer()
        .holdsOn(property, lasso.end(), lasso.loop())
        .map(
            holds ->
                holds
                    ? differs(lasso, true)
                    : new LassoExamination.Refuted(lasso.run(property.name()), isSmallest));
  }

  /** Tries so many lassos. About so much work may go into them, and as much into the states. */
  LassoExamination sample(List<StateGraph> all, int lassos, long work) {
    List<StateGraph> graphs =
        all.stream().filter(graph -> !graph.firsts().isEmpty() && graph.start(0)).toList();
    long spent = 0;
    for (int i = 0; i < lassos && spent < work && !graphs.isEmpty(); i++) {
      poll.run();
      StateGraph graph = graphs.get(random.nextInt(graphs.size()));
      long before = graph.work() + evaluator.work();
      Optional<LassoExamination> difference = compare(graph, walk(graph, graph.work() + work / 4));
      if (difference.isPresent()) {
        return difference.get();
      }
      spent += graph.work() + evaluator.work() - before;
    }
    for (StateGraph graph : graphs) {
      long end = evaluator.work() + work / graphs.size();
      for (int i = 0; i < graph.expanded().size() && evaluator.work() < end; i++) {
        poll.run();
        Optional<LassoExamination> difference = compareFairness(graph, graph.expanded().get(i));
        if (difference.isPresent()) {
          return difference.get();
        }
      }
    }
    return new LassoExamination.Agreed(
        graphs.stream().mapToInt(graph -> graph.expanded().size()).sum(),
        compared.size(),
        enablings,
        graphs.stream().mapToInt(graph -> graph.layout().processes()).max().orElse(0));
  }

  /** It ends where it meets itself, or stops somewhere. */
  private Lasso walk(StateGraph graph, long limit) {
    Vertex vertex = graph.firsts().get(random.nextInt(graph.firsts().size()));
    Visit at = vertex.state;
    Permutation frame = Permutation.identity(graph.layout().processes());
    Map<IntBuffer, Integer> seen = new HashMap<>();
    int steps = random.nextInt(1 + (random.nextBoolean() ? MOST_STEPS : MOST_STEPS / 4));
    while (at.steps() < steps && graph.expand(vertex, limit) && !vertex.edges.isEmpty()) {
      seen.putIfAbsent(IntBuffer.wrap(at.state()), at.steps());
      if (random.nextInt(8) == 0) {
        at = at.stutter();
        continue;
      }
      Vertex.Edge edge = vertex.edges.get(random.nextInt(vertex.edges.size()));
      at = graph.follow(at, frame, edge);
      frame = edge.back().then(frame);
      vertex = edge.target();
      Integer earlier = seen.get(IntBuffer.wrap(at.state()));
      if (earlier != null && random.nextBoolean()) {
        return new Lasso(at, at.steps() - earlier);
      }
    }
    return new Lasso(at, 0);
  }

  private Optional<LassoExamination> compare(StateGraph graph, Lasso lasso) {
    Run run = lasso.run(property.name());
    Boolean holds =
        compared.contains(run)
            ? null
            : graph.explorer().holdsOn(property, lasso.end(), lasso.loop()).orElse(null);
    try {
      if (holds == null) {
        return Optional.empty();
      }
      boolean isViolated =
          new TemporalEvaluator(evaluator, lasso.end(), lasso.loop()).holds(violation);
      compared.add(run);
      return holds != isViolated
          ? Optional.empty()
          : Optional.of(
              !holds && isFairViolation(run)
                  ? new LassoExamination.Refuted(run, false)
                  : differs(lasso, holds));
    } catch (ArithmeticException e) {
      // Like a run that overflows, it does not count.
      return Optional.empty();
    }
  }

  private boolean isFairViolation(Run run) {
    try {
      return Replay.play(compiled, run).reachesGoal();
    } catch (ReplayMismatch e) {
      // Most random lassos are not fair. The difference is told all the same.
      return false;
    }
  }

  private LassoExamination differs(Lasso lasso, boolean holds) {
    List<Visit> path = lasso.end().path();
    int stem = lasso.end().steps() - lasso.loop();
    return new LassoExamination.Differs(
        property.name()
            + (holds ? " returns true" : " returns false or throws")
            + " ("
            + property.site()
            + "), but the formula that was read from it is "
            + !holds
            + ", on this run."
            + lines(path.get(0))
            + (stem == 0 ? "" : "\n  steps   " + calls(path.subList(1, stem + 1)))
            + "\n  loop    "
            + (lasso.loop() == 0 ? "none: it stops" : calls(path.subList(stem + 1, path.size()))));
  }

  private static String calls(List<Visit> steps) {
    return steps.stream()
        .map(
            step ->
                step.transition()
                    + (step.actor() == Layout.PROTOCOL
                        ? ""
                        : "(" + step.layout().text().process(step.actor()) + ")"))
        .collect(joining(", "));
  }

  private static String lines(Visit state) {
    Run.State fields = state.layout().describe(state.state());
    return "\n  sizes   "
        + state.dimensions()
        + "\n  state   "
        + fields.shared()
        + " "
        + fields.processes();
  }

  private Optional<LassoExamination> compareFairness(StateGraph graph, Vertex vertex) {
    List<Fairness> all = compiled.spec().fairness();
    evaluator.load(vertex.state, new long[0]);
    for (int i = 0; i < all.size(); i++) {
      Fairness fair = all.get(i);
      for (int actor : graph.actors(fair)) {
        int condition = graph.condition(i, actor);
        boolean isEnabled = vertex.enabled.get(condition);
        if (vertex.presumed.get(condition) || (isEnabled && !fair.isExact())) {
          continue;
        }
        try {
          if (evaluator.enables(fair, actor) != isEnabled) {
            return Optional.of(
                new LassoExamination.Differs(
                    fair.method()
                        + (isEnabled ? " is enabled" : " is not enabled")
                        + (actor == Layout.PROTOCOL
                            ? ""
                            : " for " + graph.layout().text().process(actor))
                        + " in this state, but the formula that was read from it says otherwise."
                        + lines(vertex.state)));
          }
          enablings++;
        } catch (ArithmeticException e) {
          // Like a run that overflows, the state does not count.
          return Optional.empty();
        }
      }
    }
    return Optional.empty();
  }
}
