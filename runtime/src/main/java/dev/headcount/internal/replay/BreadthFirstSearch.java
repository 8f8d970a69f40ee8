package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Action;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A breadth-first search of one instance by an {@link Explorer}. It can be stopped between any two
 * runs of the user's code, or by the meter within one, and goes on where it was.
 *
 * <p>States are told apart by their fingerprints. Those include the ghosts, so that no past is
 * missed.
 */
public final class BreadthFirstSearch {
  private static final int BYTES_OF_A_STATE = 170;

  private final List<Action> methods;
  private final Explorer explorer;
  private final SmallestRuns runs;
  private final Symmetry symmetry;
  private final Consumer<Visit> onEachStep;
  private final Predicate<Visit> goesOnFrom;
  private final boolean hasGhosts;
  private final Fingerprints seen = new Fingerprints();
  private final Deque<Visit> pending = new ArrayDeque<>();

  /** The runs from the first pending state, or until the search is started, of the initializers. */
  private Explorer.@Nullable Attempts attempts;

  private int method;
  private long[] nextGhosts = {};
  private @Nullable Visit unexamined;
  private boolean isStarted;

  /** A search that tells all states apart, and shows each to the runs. */
  public BreadthFirstSearch(Explorer explorer, SmallestRuns runs) {
    this(explorer, runs, false, visit -> {}, visit -> true);
  }

  /** One that may go on from just one of the states that are symmetric. */
  BreadthFirstSearch(
      Explorer explorer,
      SmallestRuns runs,
      boolean usesSymmetry,
      Consumer<Visit> onEachStep,
      Predicate<Visit> goesOnFrom) {
    this.goesOnFrom = goesOnFrom;
    this.methods = explorer.methods();
    this.explorer = explorer;
    this.runs = runs;
    this.symmetry = new Symmetry(explorer.layout(), usesSymmetry);
    this.onEachStep = onEachStep;
    this.hasGhosts = !explorer.layout().spec().ghosts().isEmpty();
  }

  /** Searches until every state has been seen, or so many. */
  public void search(int mostStates) {
    while (!isComplete() && seen.size() <= mostStates) {
      advance();
    }
  }

  /** Finds all first states. */
  void start() {
    while (!isStarted) {
      advance();
    }
  }

  /** Takes this for the only first state. */
  void startAt(Visit first) {
    reach(first);
    isStarted = true;
  }

  /** Takes every step from the next state. */
  void expand() {
    for (Visit from = pending.element(); pending.peek() == from; ) {
      advance();
    }
  }

  /** Does a little more, which is at most one run of a transition. It must not be complete. */
  void advance() {
    if (attempts == null) {
      if (isStarted && method == methods.size()) {
        pending.remove();
        method = 0;
        return;
      }
      if (isStarted && method == 0 && hasGhosts) {
        nextGhosts = explorer.evaluator().ghostsAfter(pending.element());
      }
      attempts =
          isStarted
              ? explorer.attempts(pending.element(), methods.get(method))
              : explorer.attempts(null, null);
    }
    unexamined = unexamined == null ? attempts.next() : unexamined;
    if (unexamined != null) {
      reach(unexamined);
      unexamined = null;
    }
    if (!attempts.hasNext()) {
      attempts = null;
      method = isStarted ? method + 1 : 0;
      isStarted = true;
    }
  }

  private void reach(Visit visit) {
    onEachStep.accept(visit);
    Visit parent = visit.parent();
    if (visit.failsAssertion()) {
      runs.examine(visit, explorer);
      return;
    }
    if (!hasGhosts && parent != null && Arrays.equals(parent.state(), visit.state())) {
      return;
    }
    long[] ghosts = hasGhosts && parent == null ? explorer.evaluator().ghostsOf(visit) : nextGhosts;
    visit.ghosts = ghosts;
    long fingerprint = symmetry.fingerprint(visit.state(), ghosts);
    if (!seen.contains(fingerprint)) {
      runs.examine(visit, explorer);
      seen.add(fingerprint);
      if (goesOnFrom.test(visit)) {
        pending.add(visit);
      }
    }
  }

  public int states() {
    return seen.size();
  }

  /** The state to go on from next, if there is one. */
  public Optional<Visit> frontier() {
    return Optional.ofNullable(pending.peek());
  }

  /** Every run of up to so many steps has been seen, among those that the explorer takes. */
  public int depth() {
    return !isStarted ? -1 : pending.isEmpty() ? Integer.MAX_VALUE : pending.element().steps();
  }

  public boolean isComplete() {
    return isStarted && pending.isEmpty();
  }

  /** Whether every run of fewer than so many steps has been seen. */
  boolean coversRunsShorterThan(int steps) {
    return isStarted && explorer.wasExhaustive() && depth() >= steps - 1;
  }

  /** About how much memory it holds. */
  long bytes() {
    Layout layout = explorer.layout();
    return layout.bytes()
        + seen.size() * (BYTES_OF_A_STATE + 4L * layout.width() + 4L * nextGhosts.length);
  }

  Dimensions dimensions() {
    return explorer.dimensions();
  }
}
