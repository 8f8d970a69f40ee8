package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Logic.FALSE;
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
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.induction.Instantiation.Refutation;
import dev.headcount.internal.prove.inference.Strengthening;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Proves for all sizes what is inductive in small instances. Where that fails, it sends the search
 * back to other sizes. One thread only.
 */
final class Generalization implements AutoCloseable {
  private final RelationalSpec spec;
  private final List<Move> moves;
  private final Map<Obligation, Refutation> refutations = new HashMap<>();

  /** The formulas whose obligations are all refuted, each with the hypotheses that this took. */
  private final Map<Term, Set<Term>> kept = new HashMap<>();

  private final Set<Obligation> failed = new HashSet<>();
  private @Nullable Instantiation instantiation;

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
      Map<Term, List<Term>> supports = search.close(roots, budget).orElse(null);
      if (supports == null) {
        if (roots.size() == goals.size()) {
          return Optional.empty();
        }
        roots = new ArrayList<>(goals);
        continue;
      }
      List<Term> needed = new ArrayList<>(goals);
      boolean stands = true;
      for (int i = 0; stands && i < needed.size(); i++) {
        Term formula = needed.get(i);
        List<Term> support = supports.get(formula);
        if (support == null) {
          roots.add(formula);
        }
        stands = support != null && keeps(formula, support, search, budget);
        if (stands) {
          requireNonNull(kept.get(formula)).stream()
              .filter(each -> !needed.contains(each))
              .forEach(needed::add);
        }
      }
      if (stands) {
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
    Set<Term> used = new LinkedHashSet<>();
    Set<Term> near = new LinkedHashSet<>(support);
    if (formula != Strengthening.NO_BREACH) {
      near.add(formula);
    }
    for (int number = 0; number < moves.size(); number++) {
      Move move = moves.get(number);
      Obligation obligation = obligation(number, formula);
      Term failure = obligation == null ? FALSE : not(move.after(obligation.formula()));
      if (obligation == null
          || (move.kind() == Move.Kind.TRANSITION && failure == not(formula))
          || and(move.guard(), failure) == FALSE) {
        continue;
      }
      boolean isStart = move.kind() == Move.Kind.START;

      int effort =
          failed.contains(obligation) ? Instantiation.MANY_LEMMAS : Instantiation.FEW_LEMMAS;
      Refutation refutation = refutations.get(obligation);
      if (refutation == null || !open.containsAll(refutation.hypotheses())) {

        refutation =
            refute(isStart ? List.of() : List.copyOf(near), move, failure, effort, budget)
                .orElse(null);
      }
      if (refutation == null && !isStart && near.addAll(search.hypotheses(true))) {
        refutation = refute(List.copyOf(near), move, failure, effort, budget).orElse(null);
      }
      if (refutation == null) {
        failed.add(obligation);
        if (isStart
            ? search.refutesAtStart(formula, budget)
            : search.doubt(formula, move.action(), budget)) {
          return false;
        }
        refutation =
            refute(
                    isStart ? List.of() : List.copyOf(near),
                    move,
                    failure,
                    Instantiation.MANY_LEMMAS,
                    budget)
                .orElse(null);
      }
      if (refutation == null) {
        search.drop(formula);
        return false;
      }
      refutations.put(obligation, refutation);
      all.stream().filter(refutation.hypotheses()::contains).forEach(used::add);
    }
    kept.put(formula, used);
    return true;
  }

  private Optional<Refutation> refute(
      List<Term> hypotheses, Move move, Term failure, int mostLemmas, Budget budget) {
    if (instantiation != null && instantiation.isCluttered()) {
      close();
    }
    instantiation = instantiation == null ? new Instantiation(spec, budget) : instantiation;
    return instantiation.refute(hypotheses, move.guard(), failure, mostLemmas);
  }

  /** Lets go of the solver. It can go on afterwards, under another budget. */
  @Override
  public void close() {
    if (instantiation != null) {
      instantiation.close();
      instantiation = null;
    }
  }

  private @Nullable Obligation obligation(int number, Term formula) {
    Move move = moves.get(number);
    if (formula == Strengthening.NO_BREACH) {
      return move.kind() == Move.Kind.BREACH ? new Obligation(number, FALSE) : null;
    }
    return move.changesState() ? new Obligation(number, formula) : null;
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
