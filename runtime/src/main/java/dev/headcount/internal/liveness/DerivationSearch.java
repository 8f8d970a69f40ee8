package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Derivation;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.liveness.Arena.Detail;
import dev.headcount.internal.liveness.Arena.Effort;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.temporal.FairRuns;
import dev.headcount.internal.temporal.Requirement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Narrows down the tail of a run until nothing is left. It tries the rules of a {@link Derivation}
 * from the cheapest on, and asks for invariants where none applies. One thread only.
 */
final class DerivationSearch {
  private static final int FEW_RULES = 3;
  private static final int MOST_RULES = 3_000;
  private static final int MOST_PINNINGS = 6;
  private static final int MOST_SUSPECTS = 40;

  /** The time to exclude some states. At rest nothing else can help. */
  private static final Duration LONGEST_AT_REST = Duration.ofMinutes(10);

  private static final Duration LONGEST_IN_MOTION = Duration.ofSeconds(3);

  /** One way to make progress in a case, with the derivation of what is left. */
  private interface Tactic {
    Optional<Derivation> apply(Case now);
  }

  /** The tactics for a tail in which nothing moves, and for any other. */
  private record Strategy(List<Tactic> atRest, List<Tactic> inMotion) {}

  /**
   * One case.
   *
   * @param pinnings how often a member was pinned on the way here
   * @param survivors while a member is pinned, where the tails go to which no rule applies
   */
  private record Case(
      Arena arena, Tail tail, Strategy strategy, int pinnings, @Nullable List<Tail> survivors) {
    Case with(Tail narrower) {
      return new Case(arena, narrower, strategy, pinnings, survivors);
    }

    Case within(Term formula) {
      return with(tail.within(formula));
    }

    Probe probe() {
      return arena.probe();
    }

    List<Requirement> requirements() {
      return tail.product().runs().requirements();
    }

    ControlGraph graph(Detail detail) {
      Stream<Term> ofFairness =
          requirements().stream().flatMap(each -> Stream.of(each.request(), each.relief()));
      return new ControlGraph(
          probe(),
          tail,
          Stream.concat(arena.keys(detail).stream(), ofFairness)
              .filter(key -> !key.isLiteral())
              .distinct()
              .toList());
    }
  }

  /** For a pinned member that is simply left waiting. */
  private final Strategy glance = new Strategy(List.of(), List.of());

  /** For one that has work of its own to finish. */
  private final Strategy chores = new Strategy(List.of(), List.of(this::byOwnWork));

  /** For one that moves on. */
  private final Strategy study =
      new Strategy(
          List.of(now -> byInvariants(now, Effort.SIMPLE), now -> byInvariants(now, Effort.APART)),
          List.of(
              now -> byInvariants(now, Effort.SIMPLE),
              this::byBacklog,
              now -> byRank(now, Detail.CONTROL),
              now -> byInvariants(now, Effort.APART),
              now -> bySplitting(now, Detail.CONTROL),
              now -> bySplitting(now, Detail.GUARDS)));

  private final Strategy whole =
      new Strategy(
          List.of(
              now -> byPinning(now, glance),
              now -> byInvariants(now, Effort.SIMPLE),
              now -> byInvariants(now, Effort.APART),
              now -> byInvariants(now, Effort.TOGETHER),
              now -> byExclusion(now, suspects(now), LONGEST_AT_REST),
              now -> byPinning(now, study)),
          List.of(
              now -> byInvariants(now, Effort.SIMPLE),
              this::byBacklog,
              now -> byRank(now, Detail.CONTROL),
              now -> byPinning(now, glance),
              now -> byInvariants(now, Effort.APART),
              now -> now.arena.prefersOneMember() ? byPinning(now, chores) : Optional.empty(),
              now -> bySplitting(now, Detail.CONTROL),
              now -> byInvariants(now, Effort.TOGETHER),
              now -> byExclusion(now, suspects(now), LONGEST_IN_MOTION),
              now -> byRank(now, Detail.GUARDS),
              now -> byRank(now, Detail.OCCUPANCY),
              now -> bySplitting(now, Detail.GUARDS),
              now -> byPinning(now, study),
              now -> bySplitting(now, Detail.OCCUPANCY),
              now ->
                  byExclusion(
                      now,
                      now.graph(Detail.OCCUPANCY).sources(now.probe().moves, MOST_SUSPECTS),
                      LONGEST_IN_MOTION)));

  private final RankSearch ranks;
  private final Set<Term> asked = new HashSet<>();

  private int rules;

  DerivationSearch(Budget budget) {
    this.ranks = new RankSearch(budget);
  }

  /**
   * A derivation that an arena has no fair run.
   *
   * @throws Undecided if none is found, with what could not be ruled out
   */
  Derivation refute(Arena arena) {
    Case all = new Case(arena, Tail.of(arena.product()), whole, 0, null);
    Derivation found = arena.drift().map(rank -> ranked(all, rank)).orElseGet(() -> derive(all));
    return rules > FEW_RULES ? Pruning.of(arena, found) : found;
  }

  /** Whether ranks show that every run comes to rest. */
  boolean comesToRest(Arena arena) {
    Tail tail = Tail.of(arena.product());
    Optional<Term> rank = arena.drift();
    do {
      tail = rank.isPresent() ? tail.keeping(rank.get()) : tail;
      if (!arena.probe().has(tail, arena.probe().moves)) {
        return true;
      }
      rank = ranks.fitted(arena, tail, Detail.CONTROL);
    } while (rank.isPresent());
    return false;
  }

  private Derivation derive(Case now) {
    if (!now.probe().has(now.tail)) {
      return new Derivation.Evident();
    }

    if (++rules > MOST_RULES) {
      throw stuck(now);
    }
    return byFairness(now)
        .or(() -> byRelief(now))
        .or(() -> byStrategy(now))
        .orElseGet(() -> survive(now));
  }

  private static Optional<Derivation> byStrategy(Case now) {
    for (Tactic tactic :
        now.probe().has(now.tail, now.probe().moves)
            ? now.strategy.inMotion
            : now.strategy.atRest) {
      Optional<Derivation> derivation = tactic.apply(now);
      if (derivation.isPresent()) {
        return derivation;
      }
    }
    return Optional.empty();
  }

  private static Derivation survive(Case now) {
    if (now.survivors == null) {
      throw stuck(now);
    }
    now.survivors.add(now.tail);
    return new Derivation.Evident();
  }

  private static Undecided stuck(Case now) {
    Probe probe = now.probe();
    List<String> methods =
        now.tail.product().runs().spec().methods().stream()
            .map(Action::name)
            .filter(
                method ->
                    probe.has(
                        now.tail, probe.moves, probe.motion.takes(Requirement.taking(method))))
            .toList();
    return new Undecided(
        methods.isEmpty()
            ? "a fair run that violates it and then stops could not be ruled out. Say in an"
                + " @Invariant why some fair transition is enabled until it holds"
            : "a fair run that violates it while "
                + String.join(", ", methods)
                + (methods.size() == 1 ? " goes" : " go")
                + " on for ever could not be ruled out. If a fact on the states rules it out, say"
                + " so in an @Invariant");
  }

  private Optional<Derivation> byFairness(Case now) {
    Probe probe = now.probe();
    for (int i = 0; i < now.requirements().size(); i++) {
      Requirement requirement = now.requirements().get(i);
      if (!probe.has(now.tail, Derivation.Unmet.failure(probe.motion, requirement))
          && probe.allows(now.tail, requirement.request())) {
        return Optional.of(new Derivation.Unmet(i, derive(now.within(not(requirement.request())))));
      }
    }
    return Optional.empty();
  }

  /** A relief that cannot come back once it is gone must stay. */
  private Optional<Derivation> byRelief(Case now) {
    Probe probe = now.probe();
    for (int i = 0; i < now.requirements().size(); i++) {
      Requirement requirement = now.requirements().get(i);
      Term lacks = not(requirement.relief());
      if (requirement.request() == TRUE
          && probe.allows(now.tail, lacks)
          && !probe.has(now.tail, Derivation.Split.failure(probe.motion, lacks))
          && !probe.has(now.tail.within(lacks), probe.motion.takes(requirement))) {
        return Optional.of(
            new Derivation.Split(
                lacks,
                new Derivation.Unmet(i, new Derivation.Evident()),
                derive(now.within(not(lacks)))));
      }
    }
    return Optional.empty();
  }

  private Optional<Derivation> byRank(Case now, Detail detail) {
    return ranks.fitted(now.arena, now.tail, detail).map(rank -> ranked(now, rank));
  }

  private Optional<Derivation> byBacklog(Case now) {
    return ranks.ofBacklog(now.arena, now.tail).map(rank -> ranked(now, rank));
  }

  private Optional<Derivation> byOwnWork(Case now) {
    return ranks.ofLastPin(now.arena, now.tail).map(rank -> ranked(now, rank));
  }

  private Derivation ranked(Case now, Term rank) {
    return new Derivation.Rank(rank, derive(now.with(now.tail.keeping(rank))));
  }

  private Optional<Derivation> byInvariants(Case now, Effort effort) {
    return now.arena.strengthen(effort) ? Optional.of(derive(now)) : Optional.empty();
  }

  private Optional<Derivation> bySplitting(Case now, Detail detail) {
    return now.graph(detail)
        .stableTest()
        .map(
            test ->
                new Derivation.Split(
                    test, derive(now.within(test)), derive(now.within(not(test)))));
  }

  /** What is left for one member when a strategy is through is what holds for all. */
  private Optional<Derivation> byPinning(Case now, Strategy strategy) {
    for (String sort :
        now.pinnings == MOST_PINNINGS
            ? List.<String>of()
            : now.tail.product().runs().sortsWorthPinning()) {
      if (strategy.equals(glance) && !isLeftWaiting(now, sort)) {
        continue;
      }
      List<Tail> survivors = new ArrayList<>();
      Arena arena = now.arena.pinning(sort);
      Derivation ofOne =
          derive(new Case(arena, now.tail.pinning(sort), strategy, now.pinnings, survivors));
      Term test = Survivors.test(arena, now.tail, survivors);
      Term all = arena.product().runs().lastPin().forEvery(test);
      if (now.probe().allows(now.tail, not(all))) {
        Case rest = new Case(now.arena, now.tail.within(all), now.strategy, now.pinnings + 1, null);
        return Optional.of(new Derivation.Each(sort, test, ofOne, derive(rest)));
      }
    }
    return Optional.empty();
  }

  /** Whether a fair transition may be enabled for a member of a group, though nobody takes it. */
  private static boolean isLeftWaiting(Case now, String sort) {
    FairRuns runs = now.tail.product().runs();
    return runs.spec().fairness().stream()
        .anyMatch(
            fairness ->
                fairness.sorts().contains(sort)
                    && !now.probe()
                        .has(
                            now.tail,
                            now.probe().motion.takes(Requirement.taking(fairness.method())))
                    && now.probe().allows(now.tail, runs.enablesSomeone(fairness, sort)));
  }

  /** Asks in turn whether the tail's states that satisfy some formulas can be reached. */
  private Optional<Derivation> byExclusion(Case now, List<Term> formulas, Duration longest) {
    Term region = and(now.tail.region());
    return formulas.stream()
            .map(formula -> and(region, formula))
            .filter(asked::add)
            .anyMatch(states -> now.arena.exclude(states, longest))
        ? Optional.of(derive(now))
        : Optional.empty();
  }

  /** All states, and those that excuse a fair transition which is never taken. */
  private static List<Term> suspects(Case now) {
    Probe probe = now.probe();
    Stream<Term> excuses =
        now.requirements().stream()
            .filter(
                each ->
                    probe.allows(now.tail, each.relief())
                        && probe.allows(now.tail, not(each.relief()))
                        && !probe.has(now.tail, probe.motion.takes(each)))
            .map(Requirement::relief);
    return Stream.concat(Stream.of(TRUE), excuses).toList();
  }
}
