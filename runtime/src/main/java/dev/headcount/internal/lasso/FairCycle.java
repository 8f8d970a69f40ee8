package dev.headcount.internal.lasso;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A short fair cycle through one node of a fair component, that comes back process by process. It
 * begins as the shortest cycle. Whatever that owes becomes a goal, and the next one goes to the
 * nearest goal each time. Conditions are numbered as at the first node.
 */
final class FairCycle {
  /** A path from the first node, with the numbers that the processes at its end had there. */
  private record Path(@Nullable Path before, Node.@Nullable Arc last, Node end, Permutation frame) {
    Path then(Node.Arc arc) {
      return new Path(this, arc, arc.to(), arc.carry(frame));
    }
  }

  /** Beyond this, the way back ignores who is who, and is repeated until all are in place. */
  private static final int MOST_NUMBERED_NODES = 20_000;

  private final Product product;
  private final Conditions conditions;
  private final Set<Node> component;
  private final Path start;
  private final Runnable poll;

  private FairCycle(Product product, List<Node> component, Node first, Runnable poll) {
    this.product = product;
    this.conditions = product.conditions();
    this.component = new HashSet<>(component);
    this.start =
        new Path(null, null, first, Permutation.identity(product.graph().layout().processes()));
    this.poll = poll;
  }

  static List<Node.Arc> through(Node first, List<Node> component, Product product, Runnable poll) {
    FairCycle search = new FairCycle(product, component, first, poll);
    BitSet goals = new BitSet();
    while (true) {
      Path cycle = search.close(search.meet(goals));
      BitSet owed = search.owed(cycle);
      if (owed.isEmpty()) {
        return arcs(cycle);
      }
      if (owed.intersects(goals)) {
        throw new IllegalStateException("A cycle misses what it was built to meet");
      }
      goals.or(owed);
    }
  }

  private Path meet(BitSet goals) {
    BitSet open = (BitSet) goals.clone();
    Path path = start;
    while (!open.isEmpty()) {
      path =
          nearest(
                  path,
                  each -> !met(each, open).isEmpty(),
                  each -> conditions.rename(open, each.frame().inverse()),
                  Integer.MAX_VALUE)
              .orElseThrow();
      open.andNot(met(path, open));
    }
    return path;
  }

  /**
   * The goals that the last arc of a path grants, and the weak ones that its end does not request.
   */
  private BitSet met(Path path, BitSet goals) {
    BitSet met = new BitSet();
    BitSet requested = requested(path);
    int granted = granted(path);
    goals.stream()
        .filter(goal -> goal == granted || (conditions.isWeak(goal) && !requested.get(goal)))
        .forEach(met::set);
    return met;
  }

  private BitSet requested(Path path) {
    return conditions.rename(path.end().requested(), path.frame());
  }

  private int granted(Path path) {
    return path.before() == null || path.last() == null || path.last().granted() < 0
        ? -1
        : conditions.rename(path.last().granted(), path.before().frame());
  }

  private Path close(Path path) {
    if (isClosed(path)) {
      return path;
    }
    Optional<Path> exact = nearest(path, this::isClosed, Path::frame, MOST_NUMBERED_NODES);
    if (exact.isPresent()) {
      return exact.get();
    }
    Path cycle =
        nearest(path, each -> each.end() == start.end(), each -> 0, Integer.MAX_VALUE)
            .orElseThrow();
    List<Node.Arc> turn = arcs(cycle);
    while (!isClosed(cycle)) {
      for (Node.Arc arc : turn) {
        cycle = cycle.then(arc);
      }
    }
    return cycle;
  }

  private boolean isClosed(Path path) {
    return path.before() != null
        && path.end() == start.end()
        && product.isAutomorphism(path.end(), path.frame());
  }

  /** The shortest longer path that passes a test. Those with one end and one kind count as one. */
  private Optional<Path> nearest(
      Path from, Predicate<Path> test, Function<Path, Object> kind, int mostPaths) {
    Set<List<Object>> seen = new HashSet<>();
    Deque<Path> queue = new ArrayDeque<>(List.of(from));
    for (int done = 1; !queue.isEmpty() && seen.size() < mostPaths; done++) {
      if (done % 256 == 0) {
        poll.run();
      }
      Path path = queue.remove();
      for (Node.Arc arc : path.end().arcs) {
        if (component.contains(arc.to())) {
          Path next = path.then(arc);
          if (test.test(next)) {
            return Optional.of(next);
          }
          if (seen.add(List.of(next.end(), kind.apply(next)))) {
            queue.add(next);
          }
        }
      }
    }
    return Optional.empty();
  }

  private BitSet owed(Path cycle) {
    BitSet somewhere = new BitSet();
    BitSet throughout = (BitSet) requested(start).clone();
    BitSet granted = new BitSet();
    for (Path path = cycle; path != null; path = path.before()) {
      somewhere.or(requested(path));
      throughout.and(requested(path));
      if (granted(path) >= 0) {
        granted.set(granted(path));
      }
    }
    BitSet owed = new BitSet();
    somewhere.stream()
        .filter(
            each -> conditions.isStrong(each) || (conditions.isWeak(each) && throughout.get(each)))
        .forEach(owed::set);
    owed.andNot(granted);
    return owed;
  }

  private static List<Node.Arc> arcs(Path path) {
    Deque<Node.Arc> arcs = new ArrayDeque<>();
    for (Path rest = path; rest != null && rest.last() != null; rest = rest.before()) {
      arcs.push(rest.last());
    }
    return new ArrayList<>(arcs);
  }
}
