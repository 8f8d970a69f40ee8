package dev.headcount.internal.lasso;

import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Fairness;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.Symmetry;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The states of one instance up to symmetry, explored on demand. Each edge says how it renumbers
 * the processes, so a process can be followed along a path: it is the annotated quotient of Emerson
 * and Sistla (TOPLAS 1997). It knows no property and no history.
 *
 * <p>A thread must hold its monitor, except to read {@link #bytes} and expanded vertices.
 */
final class StateGraph {
  private static final long[] NO_GHOSTS = {};

  private final Explorer explorer;
  private final List<Action> methods;
  private final List<Fairness> fairness;
  private final int[] fairnessOfMethod;
  private final int processes;
  private final Symmetry symmetry;
  private final TermEvaluator evaluator;
  private final Map<Long, Vertex> vertices = new HashMap<>();
  private final Map<Vertex, Expansion> expansions = new HashMap<>();
  private final List<Vertex> firsts = new ArrayList<>();
  private final List<Vertex> expanded = new ArrayList<>();
  private final Explorer.Attempts starts;
  private long work;
  private long ownBytes = 8_000;
  private volatile long bytes;
  private boolean isPartial;

  /** The function makes an explorer that reports to a meter. */
  StateGraph(Function<IntConsumer, Explorer> explorers) {
    explorer = explorers.apply(cost -> work += cost);
    RelationalSpec spec = explorer.layout().spec();
    methods = spec.methods();
    fairness = spec.fairness();
    List<String> fair = fairness.stream().map(Fairness::method).toList();
    fairnessOfMethod = methods.stream().map(Action::name).mapToInt(fair::indexOf).toArray();
    processes = explorer.layout().processes();
    symmetry = new Symmetry(explorer.layout(), true);
    evaluator = new TermEvaluator(spec);
    starts = explorer.attempts(null, null);
  }

  Explorer explorer() {
    return explorer;
  }

  Layout layout() {
    return explorer.layout();
  }

  /** In the units of an {@link Explorer}'s meter. */
  long work() {
    return work;
  }

  /** About how much memory it holds. */
  long bytes() {
    return bytes;
  }

  /** Whether some run was left out, since it overflows or lies outside the windows. */
  boolean isPartial() {
    return isPartial;
  }

  /** The first states that have been found. */
  List<Vertex> firsts() {
    return firsts;
  }

  List<Vertex> expanded() {
    return expanded;
  }

  /** The number of a fairness condition, for an actor or {@link Layout#PROTOCOL}. */
  int condition(int fairnessIndex, int actor) {
    return fairnessIndex * (processes + 1) + actor + 1;
  }

  /** The actors for which a transition's fairness is a condition. */
  int[] actors(Fairness fair) {
    return fair.process() == null
        ? new int[] {Layout.PROTOCOL}
        : fair.sorts().stream().flatMapToInt(layout()::members).toArray();
  }

  /**
   * Looks for first states until {@link #work} reaches a limit, and tells whether all are found.
   */
  boolean start(long limit) {
    while (starts.hasNext() && work < limit) {
      Visit first = starts.next();
      // Making the objects costs much more than a step.
      work += 40L * (1 + processes);
      if (first != null) {
        vertices.computeIfAbsent(
            symmetry.fingerprint(first.state(), NO_GHOSTS),
            key -> {
              firsts.add(vertex(first));
              return firsts.get(firsts.size() - 1);
            });
      }
    }
    isPartial |= starts.isPartial();
    bytes = ownBytes + layout().bytes();
    return !starts.hasNext();
  }

  /** For the state that was fingerprinted last. */
  private Vertex vertex(Visit state) {
    ownBytes += 320 + 4L * state.state().length + 2L * processes;
    return new Vertex(state, Permutation.of(symmetry.order()).inverse());
  }

  /** The same for the edges of a vertex. All first states must have been found. */
  boolean expand(Vertex vertex, long limit) {
    if (!vertex.isExpanded) {
      Expansion expansion = expansions.computeIfAbsent(vertex, Expansion::new);
      while (!vertex.isExpanded && work < limit) {
        expansion.advance();
      }
      bytes = ownBytes + layout().bytes();
    }
    return vertex.isExpanded;
  }

  private final class Expansion {
    private final Vertex from;
    private final List<Vertex.Edge> edges = new ArrayList<>();
    private final Set<List<Object>> seen = new HashSet<>();
    private Explorer.@Nullable Attempts attempts;
    private int method;

    Expansion(Vertex from) {
      this.from = from;
    }

    /** Makes at most one run. */
    void advance() {
      if (method == methods.size()) {
        from.edges = List.copyOf(edges);
        from.isExpanded = true;
        expansions.remove(from);
        expanded.add(from);
        return;
      }
      attempts = attempts == null ? explorer.attempts(from.state, methods.get(method)) : attempts;
      Visit next = attempts.next();
      if (next != null && next.isChanged()) {
        add(next);
      }
      if (!attempts.hasNext()) {
        if (attempts.isPartial()) {
          isPartial = true;
          presumeEnabled(fairnessOfMethod[method]);
        }
        attempts = null;
        method++;
      }
    }

    private void add(Visit next) {
      int fair = fairnessOfMethod[method];
      int taken = fair < 0 ? -1 : condition(fair, next.actor());
      if (!seen.add(List.of(taken, IntBuffer.wrap(next.state())))) {
        return;
      }
      if (taken >= 0) {
        from.enabled.set(taken);
      }
      work += 4L * next.state().length;
      ownBytes += 72 + 2L * processes;
      Vertex target =
          vertices.computeIfAbsent(
              symmetry.fingerprint(next.state(), NO_GHOSTS),
              key -> vertex(explorer.at(next.state())));
      edges.add(
          new Vertex.Edge(
              method, taken, target, target.ranks.then(Permutation.of(symmetry.order()))));
    }

    /** As a replay does, so that no lasso is fair just because a choice was not tried. */
    private void presumeEnabled(int fair) {
      if (fair < 0) {
        return;
      }
      evaluator.load(from.state, NO_GHOSTS);
      BitSet presumed = new BitSet();
      for (int actor : actors(fairness.get(fair))) {
        int condition = condition(fair, actor);
        presumed.set(
            condition,
            !from.enabled.get(condition) && !evaluator.rulesOut(fairness.get(fair), actor));
      }
      from.enabled.or(presumed);
      from.presumed.or(presumed);
    }
  }

  /** Whether a renumbering leaves a state as it is. */
  boolean isAutomorphism(Vertex vertex, Permutation permutation) {
    int[] state = vertex.state.state();
    return symmetry.renamed(state, permutation::apply) == symmetry.renamed(state, p -> p);
  }

  /**
   * Takes an edge on the bytecode, from a state that is symmetric to its source.
   *
   * @param frame for each process of the source, the one of that state that it is
   */
  Visit follow(Visit from, Permutation frame, Vertex.Edge edge) {
    Permutation toTarget = edge.back().then(frame).inverse();
    long wanted = symmetry.renamed(edge.target().state.state(), p -> p);
    int actor = edge.taken() < 0 ? Layout.PROTOCOL : edge.taken() % (processes + 1) - 1;
    Action method = methods.get(edge.method());
    for (Explorer.Attempts all = explorer.attempts(from, method); all.hasNext(); ) {
      Visit next = all.next();
      if (next != null
          && (actor == Layout.PROTOCOL || next.actor() == frame.apply(actor))
          && symmetry.renamed(next.state(), toTarget::apply) == wanted) {
        return next;
      }
    }
    throw new IllegalStateException(method.name() + " does not treat all processes alike");
  }
}
