package dev.headcount.internal.replay;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import java.nio.IntBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A breadth-first search of one instance by an {@link Explorer}. It can be stopped between any two
 * states.
 */
public final class BreadthFirstSearch {
  /** The monitors only tell apart states with different pasts, so that no past is missed. */
  private record Pending(Visit visit, Map<Term, Term> ghosts) {}

  private final Specification spec;
  private final List<Transition> methods;
  private final Explorer explorer;
  private final SmallestRuns runs;
  private final UnaryOperator<int[]> representative;
  private final Consumer<Visit> onEachStep;
  private final @Nullable StateReader reader;
  private final Set<List<Object>> seen = new HashSet<>();
  private final Deque<Pending> pending = new ArrayDeque<>();
  private boolean isStarted;

  /** A search that tells all states apart, and shows each to the runs. */
  public BreadthFirstSearch(Explorer explorer, SmallestRuns runs) {
    this(explorer, runs, state -> state, visit -> {});
  }

  /** One that goes on from just one of the states with the same representative. */
  BreadthFirstSearch(
      Explorer explorer,
      SmallestRuns runs,
      UnaryOperator<int[]> representative,
      Consumer<Visit> onEachStep) {
    this.spec = explorer.spec();
    this.methods = spec.methods();
    this.explorer = explorer;
    this.runs = runs;
    this.representative = representative;
    this.onEachStep = onEachStep;
    this.reader =
        spec.monitors().isEmpty()
            ? null
            : new StateReader(
                spec, explorer.dimensions().sizes(), explorer.dimensions().parameters());
  }

  /** Searches until every state has been seen, or so many. */
  public void search(int mostStates) {
    start(explorer.initialStates());
    while (!isComplete() && seen.size() <= mostStates) {
      expand();
    }
  }

  void start(List<Visit> firstStates) {
    firstStates.forEach(
        first -> reach(first, reader == null ? Map.of() : reader.firstGhosts(first.state())));
    isStarted = true;
  }

  /** Takes every step from the next state. */
  void expand() {
    Pending from = pending.element();
    Map<Term, Term> ghosts =
        reader == null ? Map.of() : reader.nextGhosts(from.visit().state(), from.ghosts());
    for (Transition method : methods) {
      explorer.successors(from.visit(), method).forEach(next -> reach(next, ghosts));
    }
    pending.remove();
  }

  private void reach(Visit visit, Map<Term, Term> ghosts) {
    onEachStep.accept(visit);
    if (visit.failsAssertion()) {
      runs.examine(visit, explorer);
    } else if (seen.add(
        List.of(
            IntBuffer.wrap(representative.apply(visit.state())), List.copyOf(ghosts.values())))) {
      pending.add(new Pending(visit, ghosts));
      runs.examine(visit, explorer);
    }
  }

  public int states() {
    return seen.size();
  }

  /** Whether a state is left to go on from, within so many steps of a first one. */
  boolean hasPendingWithin(int steps) {
    return !pending.isEmpty() && pending.element().visit().steps() < steps;
  }

  public boolean isComplete() {
    return isStarted && pending.isEmpty();
  }

  /** Whether every run of fewer than so many steps has been seen. */
  boolean coversRunsShorterThan(int steps) {
    return isStarted
        && explorer.wasExhaustive()
        && (pending.isEmpty() || pending.element().visit().steps() >= steps - 1);
  }

  Dimensions dimensions() {
    return explorer.dimensions();
  }
}
