package dev.headcount.internal.verify;

import dev.headcount.internal.prove.instances.RunSize;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.ReplayMismatch;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Drives one search for the checks of a model, which take turns at it, and replays what it finds.
 * Safe for many threads.
 */
final class Searcher {
  private static final long POLL_MILLIS = 10;

  /** How a property's search stands since its run last changed. */
  private record Progress(RunSize bound, Duration effort, List<Integer> cleared) {}

  private final Search search;
  private final Bytecode code;
  private final Findings findings;
  private final Lock lock = new ReentrantLock();
  private final Map<String, Progress> progress = new ConcurrentHashMap<>();

  /** Those for which it gave a run that the code does not follow. It would give it again. */
  private final Set<String> refused = new HashSet<>();

  Searcher(Search search, Bytecode code, Findings findings) {
    this.search = search;
    this.code = code;
    this.findings = findings;
  }

  /**
   * Searches until the budget ends, or nothing more can be found for the property.
   *
   * @param others further properties to serve on the way
   * @param pause how many times as long as it works it now rests, to leave the cores to others
   */
  void serve(String property, Supplier<List<String>> others, IntSupplier pause, Budget budget)
      throws InterruptedException {
    while (!lock.tryLock(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
      budget.check();
    }
    try {
      Duration owed = Duration.ZERO;
      while (!budget.isSpent()
          && !refused.contains(property)
          && search.canServe(Map.of(property, findings.bound(property)))) {
        Map<String, RunSize> wanted = new LinkedHashMap<>();
        Stream.concat(Stream.of(property), others.get().stream())
            .filter(name -> !refused.contains(name))
            .forEach(name -> wanted.put(name, findings.bound(name)));
        long start = System.nanoTime();
        List<Run> runs = search.turn(wanted, budget);
        Duration took = Duration.ofNanos(System.nanoTime() - start);
        wanted.forEach((name, bound) -> note(name, bound, took));
        runs.forEach(this::replay);
        owed = owed.plus(took.multipliedBy(pause.getAsInt()));
        while (owed.toMillis() >= POLL_MILLIS && pause.getAsInt() > 0 && !budget.isSpent()) {
          Thread.sleep(POLL_MILLIS);
          owed = owed.minusMillis(POLL_MILLIS);
        }
      }
    } finally {
      try {
        search.rest();
      } finally {
        lock.unlock();
      }
    }
  }

  private void note(String property, RunSize bound, Duration took) {
    progress.put(
        property,
        new Progress(
            bound,
            effort(property).plus(took),
            IntStream.rangeClosed(0, Search.MOST_PROCESSES)
                .mapToObj(processes -> search.stepsCleared(property, processes))
                .toList()));
  }

  private void replay(Run run) {
    try {
      findings.add(new Outcome.Reached(search.name(), Replay.play(code, run), false));
    } catch (ReplayMismatch e) {
      refused.add(run.property());
      findings.addTrouble(run.property(), Supervisor.describe(e));
    }
  }

  /** The time that the property has had since its run last changed, in any check. */
  Duration effort(String property) {
    Progress known = progress.get(property);
    return known != null && known.bound().equals(findings.bound(property))
        ? known.effort()
        : Duration.ZERO;
  }

  int stepsCleared(String property, int processes) {
    Progress known = progress.get(property);
    return known == null || processes > Search.MOST_PROCESSES ? -1 : known.cleared().get(processes);
  }
}
