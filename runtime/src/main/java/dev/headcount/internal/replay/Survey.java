package dev.headcount.internal.replay;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A breadth-first search of one instance by an {@link Explorer}, which evaluates each property's
 * own method in each state.
 */
public final class Survey {
  private static final class Visit {
    final Explorer.Successor way;
    final @Nullable Visit parent;
    final Map<Term, Term> ghosts;

    Visit(Explorer.Successor way, @Nullable Visit parent, Map<Term, Term> ghosts) {
      this.way = way;
      this.parent = parent;
      this.ghosts = ghosts;
    }

    List<Explorer.Successor> path() {
      Deque<Explorer.Successor> path = new ArrayDeque<>();
      for (Visit visit = this; visit != null; visit = visit.parent) {
        path.push(visit.way);
      }
      return List.copyOf(path);
    }
  }

  private final Specification spec;
  private final Map<String, Integer> sizes;
  private final Map<String, Integer> parameters;
  private final Map<String, Run> runs = new LinkedHashMap<>();
  private final Set<String> seen = new HashSet<>();
  private final Deque<Visit> pending = new ArrayDeque<>();

  /** Searches until every state has been seen, or so many. */
  public Survey(
      Specification spec,
      Explorer explorer,
      Map<String, Integer> sizes,
      Map<String, Integer> parameters,
      int mostStates) {
    this.spec = spec;
    this.sizes = sizes;
    this.parameters = parameters;
    // The monitors only tell apart states with different pasts, so that no past is missed.
    StateReader reader = new StateReader(spec, sizes, parameters);
    explorer
        .initialStates()
        .forEach(first -> reach(new Visit(first, null, reader.firstGhosts(first.state()))));
    while (!pending.isEmpty() && seen.size() <= mostStates) {
      Visit visit = pending.remove();
      evaluate(visit, explorer.machine().orElseThrow());
      Map<Term, Term> ghosts = reader.nextGhosts(visit.way.state(), visit.ghosts);
      for (Transition transition : spec.methods()) {
        for (Explorer.Successor successor : explorer.successors(visit.way.state(), transition)) {
          Visit next = new Visit(successor, visit, ghosts);
          if (successor.failsAssertion()) {
            note(Property.ASSERTIONS, next);
          } else {
            reach(next);
          }
        }
      }
    }
  }

  private void reach(Visit visit) {
    if (seen.add(Arrays.toString(visit.way.state()) + visit.ghosts.values())) {
      pending.add(visit);
    }
  }

  private void evaluate(Visit visit, Machine machine) {
    List<int[]> states = visit.path().stream().map(Explorer.Successor::state).toList();
    machine.restore(visit.way.state());
    for (Property property : spec.properties()) {
      if (property.kind() != Property.Kind.ASSERTIONS
          && !runs.containsKey(property.name())
          && machine.evaluate(property, states) == (property.kind() == Property.Kind.REACHABLE)) {
        note(property.name(), visit);
      }
    }
  }

  private void note(String property, Visit visit) {
    runs.computeIfAbsent(
        property,
        key ->
            new Run(
                spec.className(),
                property,
                sizes,
                parameters,
                visit.path().stream().map(Explorer.Successor::move).toList()));
  }

  public int states() {
    return seen.size();
  }

  public boolean isComplete() {
    return pending.isEmpty();
  }

  /** A shortest run that violates a property, or reaches it if it is a {@code @Reachable}. */
  public Optional<Run> runFor(String property) {
    return Optional.ofNullable(runs.get(property));
  }
}
