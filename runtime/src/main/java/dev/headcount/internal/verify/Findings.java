package dev.headcount.internal.verify;

import dev.headcount.internal.prove.instances.RunSize;
import dev.headcount.internal.replay.Run;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What is known so far of the properties of one model. Safe for many threads. */
final class Findings {
  private final Map<String, Outcome.Reached> runs = new HashMap<>();
  private final Map<String, Long> leastProcesses = new HashMap<>();
  private final Set<String> closed = new HashSet<>();
  private final Map<String, Set<String>> troubles = new HashMap<>();

  /** Keeps a run if it is the smallest so far for its property. */
  synchronized void add(Outcome.Reached reached) {
    Run run = reached.replay().run();
    int order = RunSize.of(run).compareTo(bound(run.property()));
    if (order < 0 || (order == 0 && reached.isSmallest())) {
      runs.put(run.property(), reached);
    }
  }

  synchronized Optional<Outcome.Reached> run(String property) {
    return Optional.ofNullable(runs.get(property));
  }

  /** What a run must be smaller than to be of use. */
  synchronized RunSize bound(String property) {
    return run(property).map(reached -> RunSize.of(reached.replay().run())).orElse(RunSize.ANY);
  }

  synchronized void needsAtLeast(String property, long processes) {
    leastProcesses.merge(property, processes, Math::max);
  }

  /** No run of the property has fewer processes. */
  synchronized long leastProcesses(String property) {
    return leastProcesses.getOrDefault(property, 0L);
  }

  /** Notes that a search for the property would be in vain. This is no verdict. */
  synchronized void close(String property) {
    closed.add(property);
  }

  synchronized boolean isClosed(String property) {
    return closed.contains(property);
  }

  /** Notes something that went wrong, to be told if the property stays unknown. */
  synchronized void addTrouble(String property, String cause) {
    troubles.computeIfAbsent(property, key -> new LinkedHashSet<>()).add(cause);
  }

  synchronized List<String> troubles(String property) {
    return List.copyOf(troubles.getOrDefault(property, Set.of()));
  }
}
