package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.certify.Lemma;
import dev.headcount.internal.certify.Move;
import dev.headcount.internal.certify.Obligation;
import dev.headcount.internal.certify.QuantifiedInvariant;
import dev.headcount.internal.certify.QuantifiedInvariant.Fact;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.induction.Instantiation.Refutation;
import dev.headcount.internal.prove.inference.Strengthening;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Property;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Proves for all sizes what is inductive in small instances. Where that fails, it sends the search
 * back to other sizes. One thread only.
 */
final class Generalization implements AutoCloseable {
  /** One obligation may take one of so many parts of the time that is left. */
  private static final int PARTS_OF_THE_BUDGET = 5;

  private static final Duration FIRST_ATTEMPT = Duration.ofSeconds(2);

  private final RelationalSpec spec;
  private final List<Move> moves;
  private final Map<Obligation, Refutation> refutations = new HashMap<>();

  /** The formulas whose obligations are all refuted, each with the hypotheses that this took. */
  private final Map<Term, List<Term>> kept = new HashMap<>();

  private final Set<Obligation> failed = new HashSet<>();
  private @Nullable Instantiation instantiation;
  private Budget renewal = Budget.of(Duration.ZERO);

  Generalization(RelationalSpec spec) {
    this.spec = spec;
    this.moves = Move.withSharedActors(spec);
  }

  /** What must be invariant if a property's goal cannot be reached. */
  static List<Term> goals(Property property) {
    return property.kind() == Property.Kind.ASSERTIONS
        ? List.of(Strengthening.NO_BREACH)
        : conjuncts(not(property.target()));
  }

  static List<Term> conjuncts(Term formula) {
    return Logic.conjuncts(BoundVariables.canonical(formula));
  }

  /** Formulas that are inductive together, among which are the goals, if the search finds some. */
  Optional<Set<Term>> prove(List<Term> goals, Strengthening search, Budget budget) {
    List<Term> roots = new ArrayList<>(goals);
    while (true) {
      Optional<Map<Term, List<Term>>> supports = search.close(roots, budget);
      if (supports.isEmpty() && roots.size() == goals.size()) {
        return Optional.empty();
      }
      if (supports.isEmpty()) {
        roots = new ArrayList<>(goals);
        continue;
      }
      List<Term> needed = new ArrayList<>(goals);
      int proved = 0;
      for (; proved < needed.size(); proved++) {
        Term formula = needed.get(proved);
        List<Term> support = supports.get().get(formula);
        if (support == null) {
          // The proof for all sizes took a stated fact that the small instances did without.
          roots.add(formula);
        }
        if (support == null || !keeps(formula, support, search, budget)) {
          break;
        }
        requireNonNull(kept.get(formula)).stream()
            .filter(each -> !needed.contains(each))
            .forEach(needed::add);
      }
      if (proved == needed.size()) {
        return Optional.of(new LinkedHashSet<>(needed));
      }
    }
  }

  /** If not, the search is told so. */
  private boolean keeps(Term formula, List<Term> support, Strengthening search, Budget budget) {
    List<Term> all = search.hypotheses(false);
    Set<Term> open = new HashSet<>(all);
    if (kept.containsKey(formula) && open.containsAll(kept.get(formula))) {
      return true;
    }
    List<Term> near =
        Stream.concat(support.stream(), Stream.of(formula).filter(open::contains))
            .distinct()
            .toList();
    List<Term> wide =
        Stream.concat(near.stream(), search.hypotheses(true).stream()).distinct().toList();
    // Counts that do not matter are what makes an obligation hard.
    List<Term> plain =
        near.stream()
            .filter(
                each -> each == formula || Subterms.ofKind(Term.Op.SUM_OF, List.of(each)).isEmpty())
            .toList();
    Set<Term> used = new HashSet<>();
    for (Map.Entry<Obligation, Term> failure : failures(formula).entrySet()) {
      Obligation obligation = failure.getKey();
      boolean isStart = moves.get(obligation.move()).kind() == Move.Kind.START;
      Optional<Refutation> refutation =
          Optional.ofNullable(refutations.get(obligation))
              .filter(known -> open.containsAll(known.hypotheses()))
              .or(
                  () ->
                      (isStart
                              ? Stream.of(List.<Term>of())
                              : Stream.of(plain, near, wide).distinct())
                          .flatMap(
                              hypotheses ->
                                  refute(obligation, failure.getValue(), hypotheses, budget)
                                      .stream())
                          .findFirst());
      if (refutation.isEmpty()) {
        report(formula, obligation, search, budget);
        return false;
      }
      refutations.put(obligation, refutation.get());
      used.addAll(refutation.get().hypotheses());
    }
    kept.put(formula, all.stream().filter(used::contains).toList());
    return true;
  }

  /** The obligations of a formula that need lemmas, each with when it would fail. */
  private Map<Obligation, Term> failures(Term formula) {
    Map<Obligation, Term> failures = new LinkedHashMap<>();
    boolean isBreach = formula == Strengthening.NO_BREACH;
    for (int number = 0; number < moves.size(); number++) {
      Move move = moves.get(number);
      if (isBreach ? move.kind() == Move.Kind.BREACH : move.changesState()) {
        Term failure = isBreach ? TRUE : not(move.after(formula));
        if (and(move.guard(), failure) != FALSE
            && !(move.kind() == Move.Kind.TRANSITION && failure == not(formula))) {
          failures.put(new Obligation(number, isBreach ? FALSE : formula), failure);
        }
      }
    }
    return failures;
  }

  /** Most failures are real, and a small instance shows them sooner than a longer attempt ends. */
  private void report(Term formula, Obligation obligation, Strengthening search, Budget budget) {
    Move move = moves.get(obligation.move());
    boolean isFirst = failed.add(obligation);
    boolean goesOn =
        move.kind() == Move.Kind.START
            ? search.refutesAtStart(formula, budget)
            : search.doubt(formula, move.action(), budget);
    if (!goesOn && !isFirst) {
      search.drop(formula);
    }
  }

  private Optional<Refutation> refute(
      Obligation obligation, Term failure, List<Term> hypotheses, Budget budget) {
    Term guard = moves.get(obligation.move()).guard();
    try {
      if (failed.contains(obligation)) {
        try (Instantiation patient =
            new Instantiation(spec, budget.part(budget.remaining(), PARTS_OF_THE_BUDGET))) {
          return patient.refute(hypotheses, guard, failure, Instantiation.MANY_LEMMAS);
        }
      }
      return shared(budget).refute(hypotheses, guard, failure, Instantiation.FEW_LEMMAS);
    } catch (Undecided e) {
      close();
      budget.check();
      return Optional.empty();
    }
  }

  /**
   * Integer arithmetic can go on without a conflict, so a first attempt is bounded by time as well.
   */
  private Instantiation shared(Budget budget) {
    if (instantiation != null && (instantiation.isCluttered() || renewal.isSpent())) {
      close();
    }
    if (instantiation == null) {
      renewal = budget.part(FIRST_ATTEMPT);
      instantiation = new Instantiation(spec, budget.part(FIRST_ATTEMPT.multipliedBy(2)));
    }
    return instantiation;
  }

  /** Lets go of the solver. It can go on afterwards, under another budget. */
  @Override
  public void close() {
    if (instantiation != null) {
      instantiation.close();
      instantiation = null;
    }
  }

  /** The claim that some proved formulas make. */
  QuantifiedInvariant invariant(Set<Term> formulas, Function<Term, Fact> facts) {
    Map<Obligation, List<Lemma>> lemmas = new HashMap<>();
    refutations.forEach(
        (obligation, refutation) -> {
          if (formulas.contains(
              moves.get(obligation.move()).changesState()
                  ? obligation.formula()
                  : Strengthening.NO_BREACH)) {
            lemmas.put(obligation, refutation.lemmas());
          }
        });
    return new QuantifiedInvariant(
        formulas.stream().filter(formula -> formula != Strengthening.NO_BREACH).map(facts).toList(),
        lemmas);
  }
}
