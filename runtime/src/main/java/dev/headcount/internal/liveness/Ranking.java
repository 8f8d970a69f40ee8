package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.greater;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.positive;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.AffineHull;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds a sum of measures, with natural factors, that no step of a tail raises and some step
 * lowers. The factors are fitted to sample steps, and a step that raises the sum becomes a sample.
 * One thread only.
 */
final class Ranking {
  private static final int MOST_SAMPLES = 300;
  private static final int MOST_CONFLICTS = 200;

  /** Small steps are the hardest to fit. */
  private static final long SMALL_CHANGE = 2;

  /**
   * A step may move any number of processes. Without a bound, ever larger factors would outweigh
   * ever larger samples of it.
   */
  private static final long LARGEST_FACTOR = 1_000;

  /** A sample that raises a sum by so much cannot be outweighed. */
  private static final long STEEP = 10 * LARGEST_FACTOR * LARGEST_FACTOR;

  /** Most ranks need no more, and the solver fits such factors far sooner. */
  private static final long SMALL_FACTOR = 3;

  private final Budget budget;

  Ranking(Budget budget) {
    this.budget = budget;
  }

  /** Those of some measures that no step of a tail raises, and that one of some steps lowers. */
  static Stream<Term> byThemselves(Probe probe, Tail tail, List<Term> measures, Term steps) {
    return changes(probe, measures).entrySet().stream()
        .filter(
            change ->
                probe.mayHave(tail, steps, greater(ZERO, change.getValue())).orElse(false)
                    && !probe.mayHave(tail, positive(change.getValue())).orElse(true))
        .map(Map.Entry::getKey);
  }

  /** What a step adds to each measure that can change. */
  private static Map<Term, Term> changes(Probe probe, List<Term> measures) {
    Map<Term, Term> changes = new LinkedHashMap<>();
    for (Term measure : measures) {
      changes.put(measure, minus(probe.motion.after(measure), probe.motion.before(measure)));
    }
    changes.values().removeIf(change -> change == ZERO);
    return changes;
  }

  Optional<Term> find(Probe probe, Tail tail, List<Term> all) {
    Map<Term, Term> changes = changes(probe, all);
    if (changes.isEmpty()) {
      return Optional.empty();
    }
    try (Solver fitting = new Solver(budget)) {
      return factors(probe, tail, List.copyOf(changes.values()), fitting)
          .map(factors -> weighted(factors, List.copyOf(changes.keySet())));
    }
  }

  private static Optional<List<Long>> factors(
      Probe probe, Tail tail, List<Term> differences, Solver fitting) {
    List<Term> factors = differences.stream().map(change -> Term.natural("factor")).toList();
    factors.forEach(factor -> fitting.add(atMost(factor, number(LARGEST_FACTOR))));
    Set<Term> unseen = new LinkedHashSet<>();
    differences.forEach(change -> unseen.addAll(List.of(positive(change), greater(ZERO, change))));
    AffineHull span = AffineHull.at(differences, change -> 0);
    List<Term> sampled = new ArrayList<>();
    Optional<List<Long>> fit = Optional.empty();
    while (sampled.size() < MOST_SAMPLES) {
      if (fit.isPresent()) {
        Term rise = weighted(fit.get(), differences);
        Optional<Boolean> rises =
            sample(probe, tail, positive(rise), differences, atLeast(rise, number(STEEP)));
        if (!rises.orElse(false)) {
          return rises.isEmpty() ? Optional.empty() : fit;
        }
      } else if (!sample(probe, tail, or(unseen), differences).orElse(false)
          && !sample(probe, tail, not(and(span.equations())), differences).orElse(false)) {
        // No fit lowers a sample, so any rank is level on all that the samples span.
        break;
      }
      unseen.removeIf(direction -> probe.value(direction) == 1);
      if (fit.isEmpty() || isSmall(probe, differences)) {
        span = span.through(probe::value);
      }
      sampled.add(weighted(differences.stream().map(probe::value).toList(), factors));
      fitting.add(atMost(sampled.get(sampled.size() - 1), ZERO));
      fit = fit(fitting, factors, sampled);
    }
    return Optional.empty();
  }

  /**
   * Whether some step satisfies a formula. If so, the probe has one: with small changes if it can,
   * or else with one of some other traits.
   */
  private static Optional<Boolean> sample(
      Probe probe, Tail tail, Term wanted, List<Term> differences, Term... traits) {
    Optional<Boolean> exists = probe.mayHave(tail, wanted);
    if (!exists.orElse(false) || isSmall(probe, differences)) {
      return exists;
    }
    Term small =
        and(
            differences.stream()
                .map(
                    change ->
                        and(
                            atMost(change, number(SMALL_CHANGE)),
                            atLeast(change, number(-SMALL_CHANGE))))
                .toList());
    List<Term> preferences = new ArrayList<>(List.of(small));
    preferences.addAll(List.of(traits));
    preferences.add(TRUE);
    for (Term preference : preferences) {
      if (probe.mayHave(tail, wanted, preference).orElse(false)) {
        return exists;
      }
    }
    return Optional.empty();
  }

  private static boolean isSmall(Probe probe, List<Term> differences) {
    return differences.stream().allMatch(change -> Math.abs(probe.value(change)) <= SMALL_CHANGE);
  }

  /** Factors under which no sample rises, and some sample falls. */
  private static Optional<List<Long>> fit(Solver solver, List<Term> factors, List<Term> sampled) {
    Term falls = solver.flagFor(greater(ZERO, Arithmetic.sum(sampled)));
    Term areSmall =
        solver.flagFor(
            and(factors.stream().map(factor -> atMost(factor, number(SMALL_FACTOR))).toList()));
    return solver
        .checkWithin(MOST_CONFLICTS, List.of(falls, areSmall))
        .filter(found -> found)
        .or(() -> solver.checkWithin(MOST_CONFLICTS, List.of(falls)).filter(found -> found))
        .map(found -> factors.stream().map(solver::value).toList());
  }

  private static Term weighted(List<Long> factors, List<Term> terms) {
    Linear sum = new Linear();
    for (int i = 0; i < terms.size(); i++) {
      sum.add(factors.get(i), terms.get(i));
    }
    return sum.build();
  }
}
