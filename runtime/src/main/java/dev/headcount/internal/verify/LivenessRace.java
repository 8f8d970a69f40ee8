package dev.headcount.internal.verify;

import dev.headcount.internal.lasso.LassoSearch;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One check of one liveness property: runs the provers beside the search for a lasso, and decides
 * when to stop.
 */
final class LivenessRace {
  private static final String SEARCH = "lasso search";

  /** How long counters have the cores to themselves. */
  private static final Duration HEAD_START = Duration.ofMillis(700);

  /** How long the search works without a pause, while a prover is at work too. */
  private static final Duration SPRINT = Duration.ofSeconds(2);

  /** After that it rests so long after each millisecond or so of work. */
  private static final long PAUSE_NANOS = 3_000_000;

  /** How long a lasso with fewer processes is sought, once there is one. */
  private static final Duration PATIENCE = Duration.ofSeconds(2);

  /** The part of the limit that the search gets once no prover is left. */
  private static final int SEARCH_DIVISOR = 3;

  /** The provers, one after another. They may name sizes at which a lasso is likely. */
  interface Prover {
    Outcome run(Consumer<Dimensions> hints, Budget budget);
  }

  private final Property property;
  private final Bytecode code;
  private final Supplier<LassoSearch> searches;
  private final Findings findings;
  private final Duration limit;
  private final Budget budget;
  private final Jobs jobs;
  private final Queue<Dimensions> hints = new ConcurrentLinkedQueue<>();

  LivenessRace(
      Property property,
      Bytecode code,
      Supplier<LassoSearch> searches,
      Findings findings,
      Duration limit,
      Budget whole) {
    this.property = property;
    this.code = code;
    this.searches = searches;
    this.findings = findings;
    this.limit = limit;
    this.jobs = new Jobs(whole);
    this.budget = jobs.budget;
  }

  Outcome run(Prover prover, boolean hasHeadStart) {
    try (jobs) {
      Job<Outcome> proving =
          jobs.start("liveness", part -> Optional.of(prover.run(hints::add, part)));
      Budget headStart = budget.part(hasHeadStart ? HEAD_START : Duration.ZERO, 4);
      while (!proving.isDone() && !headStart.isSpent() && hints.isEmpty()) {
        jobs.await();
      }
      Optional<Outcome> early = proving.result().filter(LivenessRace::isFinal);
      return early.isPresent() ? early.get() : race(proving, searches.get());
    }
  }

  private static boolean isFinal(Outcome outcome) {
    return !(outcome instanceof Outcome.Reached reached) || reached.isFinal();
  }

  private Outcome race(Job<Outcome> proving, LassoSearch search) {
    Budget sprint = budget.part(SPRINT);
    Job<LassoSearch.Found> searching =
        jobs.start(
            "lassos",
            part ->
                search.search(
                    () -> {
                      part.check();
                      if (sprint.isSpent() && !proving.isDone()) {
                        LockSupport.parkNanos(PAUSE_NANOS);
                      }
                    }));
    Budget patience = budget;
    while (true) {
      // Who has ended is read before what they gave, so that no result is missed.
      boolean isOver = patience.isSpent();
      boolean hasProved = proving.isDone();
      boolean hasSearched = searching.isDone();
      Outcome outcome = proving.result().orElse(null);
      LassoSearch.Found found = search.found().orElse(null);
      if (found != null
          && (hasSearched
              || isOver
              || found.isSmallest()
              || outcome instanceof Outcome.Unreachable)) {
        return better(found, outcome);
      }
      if (found == null && outcome != null && isFinal(outcome)) {
        return outcome;
      }
      if (found == null && outcome instanceof Outcome.Reached reached) {
        int processes = reached.replay().run().processes();
        search.stopAt(processes - 1);
        if (isOver || hasSearched || search.coverage().searchedBelow() >= processes) {
          return new Outcome.Reached(
              reached.engine(), reached.replay(), search.coverage().exhaustiveBelow() >= processes);
        }
      } else if (found == null && (isOver || (hasProved && hasSearched))) {
        return unknown(search, proving, searching);
      }
      if (patience == budget && (hasProved || found != null)) {
        patience =
            budget.part(
                found != null || outcome != null ? PATIENCE : limit.dividedBy(SEARCH_DIVISOR));
      }
      search.startAt(
          Math.toIntExact(Math.min(findings.leastProcesses(property.name()), Integer.MAX_VALUE)));
      for (Dimensions hint = hints.poll(); hint != null; hint = hints.poll()) {
        search.suggest(hint);
      }
      jobs.await();
    }
  }

  /** A replayed lasso outranks a proof. */
  private Outcome better(LassoSearch.Found found, @Nullable Outcome other) {
    if (other instanceof Outcome.Reached reached
        && reached.replay().run().processes() < found.run().processes()) {
      return reached;
    }
    return new Outcome.Reached(
        other instanceof Outcome.Unreachable ? Outcome.Reached.CROSS_EXAMINATION : SEARCH,
        Replay.play(code, found.run()),
        found.isSmallest());
  }

  private Outcome unknown(LassoSearch search, Job<?> proving, Job<?> searching) {
    Set<String> paragraphs = new LinkedHashSet<>();
    paragraphs.add(Wording.searchedForLassos(code.spec(), search.coverage()));
    paragraphs.add(
        proving
            .cause()
            .map(cause -> "No proof: " + cause + ".")
            .orElse("No proof: " + Wording.timeout(limit) + "."));
    Stream.of(
            searching.cause().stream(),
            search.failure().stream(),
            findings.troubles(property.name()).stream())
        .flatMap(Function.identity())
        .filter(cause -> proving.cause().filter(cause::contains).isEmpty())
        .forEach(cause -> paragraphs.add("Also: " + cause));
    return new Outcome.Unknown(String.join("\n\n", paragraphs));
  }
}
