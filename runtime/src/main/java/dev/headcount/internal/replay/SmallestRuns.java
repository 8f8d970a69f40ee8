package dev.headcount.internal.replay;

import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** For each property, the smallest way to its goal among the visits that it is shown. */
public final class SmallestRuns {
  private static final Comparator<Visit> BY_SIZE =
      Comparator.<Visit>comparingInt(visit -> visit.dimensions().processes())
          .thenComparingInt(Visit::steps);

  private final Specification spec;
  private final Map<String, Visit> ends = new HashMap<>();
  private @Nullable Visit failedAssertion;

  public SmallestRuns(Specification spec) {
    this.spec = spec;
  }

  void examine(Visit visit, Explorer explorer) {
    if (visit.failsAssertion()) {
      failedAssertion = isSmaller(visit, failedAssertion) ? visit : failedAssertion;
      return;
    }
    List<Property> open = new ArrayList<>();
    for (Property property : spec.properties()) {
      if (property.kind() != Property.Kind.ASSERTIONS
          && isSmaller(visit, ends.get(property.name()))) {
        open.add(property);
      }
    }
    explorer.goalsReached(visit, open).forEach(property -> ends.put(property.name(), visit));
  }

  private static boolean isSmaller(Visit visit, @Nullable Visit best) {
    return best == null || BY_SIZE.compare(visit, best) < 0;
  }

  /** Where an {@code assert} failed, whether or not the specification knows of one. */
  public Optional<Visit> failedAssertion() {
    return Optional.ofNullable(failedAssertion);
  }

  /** The end of a run that violates a property, or reaches it if it is a {@code @Reachable}. */
  public Optional<Visit> endFor(Property property) {
    return property.kind() == Property.Kind.ASSERTIONS
        ? failedAssertion()
        : Optional.ofNullable(ends.get(property.name()));
  }

  public Optional<Run> runFor(Property property) {
    return endFor(property).map(end -> end.run(spec, property.name()));
  }
}
