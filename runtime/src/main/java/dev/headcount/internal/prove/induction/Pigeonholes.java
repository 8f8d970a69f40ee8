package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.TRUE;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.certify.Lemma;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Chooses the linear combinations for which to ask for a witness.
 *
 * <p>A model names some rows of a domain, and leaves the rest of each sum to rows without a name.
 * Earlier witnesses serve as samples of those. A combination is <i>violated</i> if its rest is
 * positive although no sample contributes to it.
 */
final class Pigeonholes {
  private static final int MOST_SUMS = 3;
  private static final int MOST_AT_ONCE = 8;

  /** A larger one is an accident of the model, and makes the arithmetic hard. */
  private static final int LARGEST_THRESHOLD = 100;

  private final List<Lemma.Pigeonhole> lemmas = new ArrayList<>();
  private final IdentityHashMap<Lemma.Pigeonhole, Term> premises = new IdentityHashMap<>();
  private final Set<List<Term>> samples = new HashSet<>();

  /** From now on, the witnesses so far stand only for themselves. */
  void nameAllWitnesses() {
    samples.clear();
  }

  /** Adds to an implicant the witnesses that its sums call for. */
  void complete(Implicant model) {
    for (Lemma.Pigeonhole lemma : lemmas) {
      if (lemma.factors().keySet().stream().allMatch(sum -> !model.signs(sum).isEmpty())
          && model.value(premises.computeIfAbsent(lemma, Lemma.Pigeonhole::premise)) == 1) {
        lemma.factors().keySet().stream()
            .limit(1)
            .map(sum -> sum.arg(0))
            .forEach(
                domain ->
                    model.add(
                        FirstOrder.substituting(domain.args(), lemma.witnesses()).apply(domain)));
      }
    }
  }

  private static boolean isSize(Term sum) {
    return sum.arg(0).op() == Term.Op.MEMBER && sum.arg(1) == TRUE && sum.arg(2) == ONE;
  }

  /**
   * Lemmas for violated combinations of the sums over one domain.
   *
   * @param summands for each sum, what the rows add to it
   * @param witnesses gives a new row for a sum
   */
  List<Lemma.Pigeonhole> violated(
      Implicant model,
      Map<Term, Map<List<Long>, Term>> summands,
      Function<Term, List<Term>> witnesses) {
    Domain domain = new Domain(model, summands);
    List<Lemma.Pigeonhole> found = new ArrayList<>();
    for (Map<Term, Long> factors : domain.violated()) {
      List<Term> row = witnesses.apply(factors.keySet().iterator().next());
      samples.add(row);
      found.add(new Lemma.Pigeonhole(factors, domain.named, row));
    }
    lemmas.addAll(found);
    return found;
  }

  /** The sums over one group or set, in one model. */
  private final class Domain {
    final Implicant model;
    final List<Term> sums;
    final List<List<Term>> named = new ArrayList<>();
    final Map<Term, Long> rests = new HashMap<>();
    final List<Map<Term, Long>> sampled = new ArrayList<>();

    /** The count of all members, or zero for a set. */
    final Term size;

    final boolean isGroup;

    Domain(Implicant model, Map<Term, Map<List<Long>, Term>> summands) {
      this.model = model;
      sums = summands.keySet().stream().filter(sum -> !isSize(sum)).toList();
      size = summands.keySet().stream().filter(Pigeonholes::isSize).findFirst().orElse(ZERO);
      isGroup = size != ZERO;
      summands.keySet().forEach(sum -> rests.put(sum, model.value(sum)));
      model
          .rows(summands.keySet().iterator().next())
          .forEach(
              (values, row) -> {
                if (summands.values().stream().allMatch(own -> own.containsKey(values))) {
                  Map<Term, Long> shares = new HashMap<>();
                  summands.forEach(
                      (sum, own) -> shares.put(sum, model.value(requireNonNull(own.get(values)))));
                  if (samples.contains(row)) {
                    sampled.add(shares);
                  } else {
                    named.add(row);
                    rests.replaceAll((sum, rest) -> rest - shares.getOrDefault(sum, 0L));
                  }
                }
              });
    }

    /** Those of the first kind that has any. The first two kinds can have no witness. */
    List<Map<Term, Long>> violated() {
      List<Map<Term, Long>> found = new ArrayList<>();
      if (isGroup && isViolated(Map.of(size, -1L))) {
        found.add(Map.of(size, -1L));
      }
      for (Map<Term, Long> single : combinations(1, 0)) {
        if (areCounts(single)) {
          withSize(single, List.of(positives(single))).ifPresent(found::add);
        }
      }
      for (int width : new int[] {2, 1, MOST_SUMS}) {
        if (found.isEmpty()) {
          combinations(width, 0).stream()
              .flatMap(factors -> withSize(factors, thresholds(factors)).stream())
              .limit(MOST_AT_ONCE)
              .forEach(found::add);
        }
      }
      return found.isEmpty() && isGroup && isViolated(Map.of(size, 1L))
          ? List.of(Map.of(size, 1L))
          : found;
    }

    /** Each way to take some sums from a position on, each with a sign that matters. */
    private List<Map<Term, Long>> combinations(int width, int from) {
      if (width == 0) {
        return List.of(Map.of());
      }
      List<Map<Term, Long>> all = new ArrayList<>();
      for (int i = from; i < sums.size(); i++) {
        for (Map<Term, Long> others : combinations(width - 1, i + 1)) {
          for (long sign : model.signs(sums.get(i))) {
            Map<Term, Long> factors = new LinkedHashMap<>(others);
            factors.put(sums.get(i), sign);
            all.add(factors);
          }
        }
      }
      return all;
    }

    /** What a witness might be asked to contribute more than, the most telling first. */
    private List<Long> thresholds(Map<Term, Long> factors) {
      if (areCounts(factors)) {
        long most = positives(factors);
        return factors.size() < MOST_SUMS ? List.of(most - 1) : List.of(most - 1, most - 2);
      }
      long most = sampled.stream().mapToLong(shares -> total(factors, shares)).max().orElse(0);
      return Math.abs(most) <= LARGEST_THRESHOLD ? List.of(0L, most) : List.of(0L);
    }

    private Optional<Map<Term, Long>> withSize(Map<Term, Long> factors, List<Long> thresholds) {
      return (isGroup ? thresholds : List.of(0L))
          .stream()
              .map(
                  threshold -> {
                    Map<Term, Long> all = new LinkedHashMap<>(factors);
                    if (threshold != 0) {
                      all.merge(size, -threshold, Long::sum);
                    }
                    return all;
                  })
              .filter(this::isViolated)
              .findFirst();
    }

    private boolean isViolated(Map<Term, Long> factors) {
      return total(factors, rests) > 0
          && sampled.stream().allMatch(shares -> total(factors, shares) <= 0);
    }
  }

  private static boolean areCounts(Map<Term, Long> factors) {
    return factors.keySet().stream().allMatch(sum -> sum.arg(2) == ONE);
  }

  private static long positives(Map<Term, Long> factors) {
    return factors.values().stream().filter(factor -> factor > 0).count();
  }

  private static long total(Map<Term, Long> factors, Map<Term, Long> values) {
    return factors.entrySet().stream()
        .mapToLong(entry -> entry.getValue() * values.getOrDefault(entry.getKey(), 0L))
        .sum();
  }
}
