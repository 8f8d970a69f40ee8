package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.Derivation;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.temporal.FairRuns;
import dev.headcount.internal.temporal.Requirement;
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
final class DerivationSearch implements AutoCloseable {
  private static final int FEW_RULES = 3;
  private static final int MOST_RULES = 3_000;
  private static final int MOST_PINNINGS = 4;
  private static final int MOST_SUSPECTS = 40;
  private static final int MOST_STATES_OF_A_PIN = 64;

  /**
   * One case.
   *
   * @param pinnings how often a member was pinned on the way here
   * @param survivors while a member is pinned, where the tails go to which no rule applies
   */
  private record Case(Arena arena, Tail tail, int pinnings, @Nullable List<Tail> survivors) {
    Case with(Tail narrower) {
      return new Case(arena, narrower, pinnings, survivors);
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
  }

  private final Ranking ranking;
  private final Set<Term> asked = new HashSet<>();
  private int rules;

  DerivationSearch(Budget budget) {
    this.ranking = new Ranking(budget);
  }

  /**
   * A derivation that an arena has no fair run.
   *
   * @throws Undecided if none is found, with what could not be ruled out
   */
  Derivation refute(Arena arena) {
    Case all = new Case(arena, Tail.of(arena.product()), 0, null);
    Derivation found = arena.drift().map(rank -> ranked(all, rank)).orElseGet(() -> argue(all));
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
      rank = ranking.find(arena.probe(), tail, arena.measures(tail, Arena.Detail.CONTROL));
    } while (rank.isPresent());
    return false;
  }

  private Derivation argue(Case now) {
    if (!now.probe().has(now.tail)) {
      return new Derivation.Evident();
    }

    if (++rules > MOST_RULES) {
      throw stuck(now);
    }
    return byFairness(now)
        .or(() -> now.probe().has(now.tail, now.probe().moves) ? inMotion(now) : atRest(now))
        .orElseGet(() -> survive(now));
  }

  private Optional<Derivation> atRest(Case now) {
    return byRelief(now)
        .or(() -> byPinning(now))
        .or(
            () ->
                now.survivors == null
                    ? byInvariants(now, Arena.Detail.CONTROL)
                        .or(() -> byInvariants(now, Arena.Detail.GUARDS))
                        .or(() -> byExclusion(now, suspects(now)))
                    : Optional.empty());
  }

  private Optional<Derivation> inMotion(Case now) {
    return byRelief(now)
        .or(() -> byInvariants(now, Arena.Detail.CONTROL))
        .or(() -> byRank(now, Arena.Detail.CONTROL))
        .or(() -> byInvariants(now, Arena.Detail.GUARDS))
        .or(() -> bySplitting(now, Arena.Detail.CONTROL))
        .or(() -> now.survivors == null ? byExclusion(now, suspects(now)) : Optional.empty())
        .or(() -> byRank(now, Arena.Detail.GUARDS))
        .or(() -> byPinning(now))
        .or(() -> byRank(now, Arena.Detail.OCCUPANCY))
        .or(() -> bySplitting(now, Arena.Detail.GUARDS))
        .or(
            () ->
                now.survivors == null
                    ? bySplitting(now, Arena.Detail.OCCUPANCY)
                        .or(() -> byExclusion(now, movingNodes(now)))
                    : Optional.empty());
  }

  private static Derivation survive(Case now) {
    if (now.survivors == null) {
      throw stuck(now);
    }
    now.survivors.add(now.tail);
    return new Derivation.Evident();
  }

  private static Undecided stuck(Case now) {
    List<String> methods =
        now.tail.product().runs().spec().methods().stream()
            .map(Action::name)
            .filter(
                method ->
                    now.probe()
                        .has(
                            now.tail,
                            now.probe().moves,
                            now.probe().motion.takes(Requirement.taking(method))))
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

  private Optional<Derivation> byRank(Case now, Arena.Detail detail) {
    return ranking
        .find(now.probe(), now.tail, now.arena.measures(now.tail, detail))
        .map(rank -> ranked(now, rank));
  }

  private Derivation ranked(Case now, Term rank) {
    return new Derivation.Rank(rank, argue(now.with(now.tail.keeping(rank))));
  }

  private Optional<Derivation> byFairness(Case now) {
    Probe probe = now.probe();
    for (int i = 0; i < now.requirements().size(); i++) {
      Requirement requirement = now.requirements().get(i);
      if (!probe.has(now.tail, Derivation.Unmet.failure(probe.motion, requirement))
          && probe.allows(now.tail, requirement.request())) {
        return Optional.of(new Derivation.Unmet(i, argue(now.within(not(requirement.request())))));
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
                argue(now.within(not(lacks)))));
      }
    }
    return Optional.empty();
  }

  private Optional<Derivation> byInvariants(Case now, Arena.Detail detail) {
    return now.arena.strengthen(detail) ? Optional.of(argue(now)) : Optional.empty();
  }

  private Optional<Derivation> bySplitting(Case now, Arena.Detail detail) {
    return new ControlGraph(now.probe(), now.tail, keys(now, detail))
        .stableTest()
        .map(
            test ->
                new Derivation.Split(test, argue(now.within(test)), argue(now.within(not(test)))));
  }

  private static List<Term> keys(Case now, Arena.Detail detail) {
    return Stream.concat(
            now.arena.keys(detail).stream(),
            now.requirements().stream()
                .flatMap(requirement -> Stream.of(requirement.request(), requirement.relief())))
        .filter(key -> !key.isLiteral())
        .distinct()
        .toList();
  }

  /** What is left for one member when the rules are through is what holds for all. */
  private Optional<Derivation> byPinning(Case now) {
    if (now.survivors != null || now.pinnings == MOST_PINNINGS) {
      return Optional.empty();
    }
    for (String sort : now.tail.product().runs().sortsWorthPinning()) {
      List<Tail> survivors = new ArrayList<>();
      Case one = new Case(now.arena.pinning(sort), now.tail.pinning(sort), now.pinnings, survivors);
      Derivation ofOne = argue(one);
      Term test = or(survivors.stream().map(survivor -> gained(one, survivor, now.tail)).toList());
      Term all = one.tail.product().runs().lastPin().forEvery(test);
      if (now.probe().allows(now.tail, not(all))) {
        Case rest = new Case(now.arena, now.tail.within(all), now.pinnings + 1, null);
        return Optional.of(new Derivation.Each(sort, test, ofOne, argue(rest)));
      }
    }
    return Optional.empty();
  }

  /** What a survivor knows that can be said without the bits of its pin. */
  private static Term gained(Case one, Tail survivor, Tail outer) {
    FairRuns runs = one.tail.product().runs();
    Set<Term> ownBits = new HashSet<>(runs.tableau().bits());
    outer.product().runs().tableau().bits().forEach(ownBits::remove);
    List<Term> known = new ArrayList<>();
    survivor.region().stream()
        .skip(outer.region().size())
        .forEach(formula -> known.add(without(ownBits, formula)));
    if (!ownBits.isEmpty() || !runs.inTheEnd().equals(outer.product().runs().inTheEnd())) {
      List<Term> states =
          new ControlGraph(one.probe(), survivor, one.arena.keysOfLastPin())
              .sources(TRUE, MOST_STATES_OF_A_PIN);
      known.add(states.size() > MOST_STATES_OF_A_PIN ? TRUE : or(states));
    }
    return and(known);
  }

  /** That a formula holds for some values of some bits. */
  private static Term without(Set<Term> bits, Term formula) {
    Term result = formula;
    for (Term bit : bits) {
      result = or(Rewriter.replace(result, bit, TRUE), Rewriter.replace(result, bit, FALSE));
    }
    return result;
  }

  /** Asks in turn whether the tail's states that satisfy some formulas can be reached. */
  private Optional<Derivation> byExclusion(Case now, List<Term> formulas) {
    Term region = and(now.tail.region());
    return formulas.stream()
            .map(formula -> and(region, formula))
            .filter(asked::add)
            .anyMatch(now.arena::exclude)
        ? Optional.of(argue(now))
        : Optional.empty();
  }

  /** All states, and those that excuse a fair transition which is never taken. */
  private static List<Term> suspects(Case now) {
    Probe probe = now.probe();
    return Stream.concat(
            Stream.of(TRUE),
            now.requirements().stream()
                .filter(
                    requirement ->
                        probe.allows(now.tail, requirement.relief())
                            && probe.allows(now.tail, not(requirement.relief()))
                            && !probe.has(now.tail, probe.motion.takes(requirement)))
                .map(Requirement::relief))
        .toList();
  }

  private static List<Term> movingNodes(Case now) {
    return new ControlGraph(now.probe(), now.tail, keys(now, Arena.Detail.OCCUPANCY))
        .sources(now.probe().moves, MOST_SUSPECTS);
  }

  @Override
  public void close() {
    ranking.close();
  }
}
