package dev.headcount.internal.replay;

import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.spec.Property;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * For each property, the smallest way to its goal among the visits that it is shown. One thread
 * shows them, and any may ask.
 */
public final class SmallestRuns {
  private final Map<String, Visit> ends = new ConcurrentHashMap<>();
  private final List<Property> open;
  private volatile @Nullable Visit failedAssertion;
  private int improvements;

  public SmallestRuns(RelationalSpec spec) {
    this.open = new CopyOnWriteArrayList<>(spec.stateProperties());
  }

  /** Looks no further for a property. */
  void close(String property) {
    open.removeIf(known -> known.name().equals(property));
  }

  void examine(Visit visit, Explorer explorer) {
    int processes = visit.layout().processes();
    if (visit.failsAssertion() && isSmaller(processes, visit.steps(), failedAssertion)) {
      failedAssertion = visit;
    }
    for (Property property : open) {
      if ((property.kind() == Property.Kind.ASSERTIONS) == visit.failsAssertion()
          && isSmaller(processes, visit.steps(), ends.get(property.name()))
          && (visit.failsAssertion() || explorer.reachesGoal(visit, property))) {
        ends.put(property.name(), visit);
        improvements++;
      }
    }
  }

  /** Whether a run of this size would be the smallest for some open property. */
  boolean wants(int processes, int steps) {
    return open.stream().anyMatch(open -> isSmaller(processes, steps, ends.get(open.name())));
  }

  private static boolean isSmaller(int processes, int steps, @Nullable Visit best) {
    return best == null
        || processes < best.layout().processes()
        || (processes == best.layout().processes() && steps < best.steps());
  }

  /** How often a property has got a first run, or a smaller one. */
  int improvements() {
    return improvements;
  }

  /** Where an {@code assert} failed, whether or not the specification knows of one. */
  public Optional<Visit> failedAssertion() {
    return Optional.ofNullable(failedAssertion);
  }

  /** The end of a run that violates a property, or reaches it if it is a {@code @Reachable}. */
  public Optional<Visit> endFor(String property) {
    return Optional.ofNullable(ends.get(property));
  }

  public Optional<Run> runFor(String property) {
    return endFor(property).map(end -> end.run(property));
  }
}
