package dev.headcount.internal.verify;

import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One check of one property: runs the counters, induction and the searches side by side, and
 * decides when to stop.
 */
final class Race {

  /** How long exact counters have the cores to themselves. */
  private static final Duration HEAD_START = Duration.ofSeconds(2);

  /** How long a proof has before the searches start, if counters are not exact. */
  private static final Duration SHORT_HEAD_START = Duration.ofMillis(700);

  /** While exact counters work, a search rests so many times as long as it works. */
  private static final int PAUSE = 7;

  /** The same while induction works, and its samples have not reached the goal. */
  private static final int SHORT_PAUSE = 4;

  /** How long a run may stay the same before it is given, if none of its size is shorter. */
  private static final Duration PATIENCE = Duration.ofMillis(1_500);

  /** The part of the limit for that, if it is not known to be the shortest of its size. */
  private static final int SHRINKING_DIVISOR = 20;

  /** The part of the limit that a search gets once no prover is left. */
  private static final int SEARCH_DIVISOR = 3;

  private final Property property;
  private final String name;
  private final CounterVerification counters;
  private final RelationalVerification relational;
  private final Findings findings;
  private final Duration limit;
  private final Budget budget;
  private final Consumer<String> stage;
  private final Jobs jobs;
  private final List<Job<Outcome>> provers = new ArrayList<>();
  private final Map<Searcher, Job<Outcome>> searches = new LinkedHashMap<>();
  private @Nullable Job<Outcome> induction;

  Race(
      Property property,
      CounterVerification counters,
      RelationalVerification relational,
      Findings findings,
      Duration limit,
      Budget whole,
      Consumer<String> stage) {
    this.property = property;
    this.name = property.name();
    this.counters = counters;
    this.relational = relational;
    this.findings = findings;
    this.limit = limit;
    this.jobs = new Jobs(whole);
    this.budget = jobs.budget;
    this.stage = stage;
  }

  Outcome run() {
    try (jobs) {
      Outcome outcome = race();
      if (!(outcome instanceof Outcome.Unknown)) {
        findings.close(name);
      }
      return outcome;
    }
  }

  private Outcome race() {
    Job<Outcome> onCounters = jobs.start("counters", this::onCounters);
    provers.add(onCounters);
    Budget headStart = budget.part(counters.isExact() ? HEAD_START : SHORT_HEAD_START, 4);
    Budget waitForCounters = budget.part(limit, SEARCH_DIVISOR);
    while (true) {
      // Who has ended is read before what they gave, so that no result is missed.
      boolean isOver = budget.isSpent();
      boolean countersEnded = onCounters.isDone();
      boolean proversEnded = induction != null && provers.stream().allMatch(Job::isDone);
      List<Searcher> ended =
          searches.entrySet().stream()
              .filter(entry -> entry.getValue().isDone())
              .map(Map.Entry::getKey)
              .toList();
      Optional<Outcome> settled = settled(countersEnded);
      if (settled.isPresent()) {
        return settled.get();
      }
      Outcome.Reached best = findings.run(name).orElse(null);
      if (best == null) {
        if (isOver || (proversEnded && haveHad(limit.dividedBy(SEARCH_DIVISOR), ended))) {
          return unknown(isOver);
        }
      } else {
        Run run = best.replay().run();
        boolean isSmallest = relational.isSmallest(run);
        // Only exact counters can tell that a run is the smallest of all sizes.
        boolean awaitsCounters =
            counters.isExact()
                && !countersEnded
                && (counters.hasPath(property) || !waitForCounters.isSpent());
        if (isOver || isSmallest || (!awaitsCounters && haveHad(patienceFor(run), ended))) {
          return new Outcome.Reached(best.engine(), best.replay(), isSmallest);
        }
        stage.accept(Wording.shrinking(run.processes(), run.steps()));
        if (induction != null) {
          induction.cancel();
        }
      }
      boolean isOpenToAll = headStart.isSpent() || (counters.applies() && countersEnded);
      if (induction == null && best == null && (isOpenToAll || !counters.isExact())) {
        induction = jobs.start("induction", part -> relational.prove(property, part));
        provers.add(induction);
      }
      if (searches.isEmpty()
          && (isOpenToAll || best != null || relational.hasSeenGoal(name))
          && (best != null || proversEnded || !relational.isProved(name))) {
        relational.searchers().forEach(searcher -> search(searcher, onCounters));
      }
      jobs.await();
    }
  }

  private Optional<Outcome> onCounters(Budget part) {
    if (counters.applies()) {
      return Optional.of(counters.decide(property, part, stage));
    }
    stage.accept("searching for a proof or a run");
    return relational.conflict(part).map(Outcome.Unknown::new);
  }

  private void search(Searcher searcher, Job<Outcome> onCounters) {
    List<Job<Outcome>> rivals = List.copyOf(provers);
    IntSupplier pause =
        () -> {
          if (counters.isExact() && !onCounters.isDone() && !relational.hasSeenGoal(name)) {
            return PAUSE;
          }
          if (rivals.stream().allMatch(Job::isDone)) {
            return 0;
          }
          // The two searches share one core while a prover needs the other.
          return relational.hasSeenGoal(name)
                  || findings.run(name).isPresent()
                  || property.kind() == Property.Kind.REACHABLE
              ? 1
              : SHORT_PAUSE;
        };
    searches.put(
        searcher,
        jobs.start(
            "search",
            part -> {
              searcher.serve(name, this::others, pause, part);
              return Optional.empty();
            }));
  }

  /** Exact counters are likely to decide the others, and shrinking is not held up by a search. */
  private List<String> others() {
    boolean isShrinking = findings.run(name).isPresent();
    return counters.isExact()
        ? List.of()
        : relational.open().stream()
            .filter(other -> !isShrinking || findings.run(other).isPresent())
            .toList();
  }

  /** What a prover gave, if nothing can improve on it. A replayed run outranks all else. */
  private Optional<Outcome> settled(boolean countersEnded) {
    for (Job<Outcome> prover : provers) {
      Outcome outcome = prover.result().orElse(null);
      if (outcome instanceof Outcome.Reached reached) {
        if (reached.isFinal()) {
          return Optional.of(reached);
        }
        findings.add(reached);
      } else if (outcome instanceof Outcome.Unreachable || (outcome != null && countersEnded)) {
        Outcome.Reached run = findings.run(name).orElse(null);
        if (run == null) {
          return Optional.of(outcome);
        }
        if (outcome instanceof Outcome.Unreachable) {
          return Optional.of(
              new Outcome.Reached(Outcome.Reached.CROSS_EXAMINATION, run.replay(), false));
        }
      }
    }
    return Optional.empty();
  }

  private Duration patienceFor(Run run) {
    Duration share = limit.dividedBy(SHRINKING_DIVISOR);
    return relational.hasFewestSteps(run) && PATIENCE.compareTo(share) < 0 ? PATIENCE : share;
  }

  /** Whether each search has ended, or has worked so long on the property to no avail. */
  private boolean haveHad(Duration share, List<Searcher> ended) {
    return relational.searchers().stream()
        .allMatch(
            searcher -> ended.contains(searcher) || searcher.effort(name).compareTo(share) >= 0);
  }

  private Outcome unknown(boolean isOutOfTime) {
    Set<String> paragraphs = new LinkedHashSet<>();
    String searched = relational.searched(property);
    if (isOutOfTime) {
      paragraphs.add(Wording.timeout(limit) + ".");
      paragraphs.add("So far: " + searched);
    } else {
      paragraphs.add(searched);
    }
    Stream.concat(
            Stream.concat(provers.stream(), searches.values().stream())
                .flatMap(job -> job.cause().stream())
                .filter(cause -> !cause.equals(CounterVerification.FORGETFUL)),
            findings.troubles(name).stream())
        .forEach(cause -> paragraphs.add("Also: " + cause));
    paragraphs.add(
        relational
            .explanation(property)
            .orElse(isOutOfTime ? "" : "Say in an @Invariant why it is so."));
    return new Outcome.Unknown(String.join("\n\n", paragraphs).strip());
  }
}
