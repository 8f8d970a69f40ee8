package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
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
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Drops candidate facts until the rest are inductive together. Small states rule out most of those
 * that are not, many at once. Of the others, only those that a property needs are proved.
 */
final class Houdini {
  private static final int MEMBERS = 3;
  private static final int ELEMENTS = 2;

  private final RelationalSpec spec;
  private final List<Move> moves;
  private final Map<Obligation, Refutation> refutations = new HashMap<>();

  /** By their canonical formulas. */
  private final Map<Term, Fact> candidates = new LinkedHashMap<>();

  private final Map<Obligation, Term> failures = new HashMap<>();
  private final Set<Obligation> hopeless = new HashSet<>();

  Houdini(RelationalSpec spec, List<Move> moves) {
    this.spec = spec;
    this.moves = moves;
  }

  /** Begins again with these candidates. What was proved from some of them still counts. */
  void consider(List<Fact> facts, List<Fact> guesses, List<Property> properties, Budget budget) {
    candidates.clear();
    hopeless.clear();
    facts.forEach(fact -> candidates.putIfAbsent(BoundVariables.canonical(fact.formula()), fact));
    List<Term> guessed = new ArrayList<>();
    for (Fact guess : guesses) {
      Term formula = BoundVariables.canonical(guess.formula());
      if (candidates.putIfAbsent(formula, guess) == null) {
        guessed.add(formula);
      }
    }
    candidates.remove(TRUE);
    try (BoundedStates states = new BoundedStates(spec, MEMBERS, ELEMENTS, budget)) {
      int before;
      do {
        before = candidates.size();
        moves.stream().filter(Move::changesState).forEach(move -> dropBroken(move, states, budget));
      } while (candidates.size() < before);
      guessed.retainAll(candidates.keySet());
      dropImplied(guessed, states);
      for (Property property : properties) {
        for (Obligation demand : demands(property)) {
          Move move = moves.get(demand.move());
          if (states.solver.check(
              assumptions(move, states, states.flagFor(not(move.after(demand.formula())))))) {
            hopeless.add(demand);
          }
        }
      }
    }
  }

  /** Of the guesses that follow from each other in small states, the earlier ones stay. */
  private void dropImplied(List<Term> guesses, BoundedStates states) {
    List<Term> flags = new ArrayList<>(guesses.stream().map(states::flagFor).toList());
    for (int i = guesses.size() - 1; i >= 0; i--) {
      Term flag = flags.get(i);
      flags.set(i, not(flag));
      if (states.solver.check(flags)) {
        flags.set(i, flag);
      } else {
        flags.remove(i);
        candidates.remove(guesses.get(i));
      }
    }
  }

  private Term failure(int move, Term formula) {
    return failures.computeIfAbsent(
        new Obligation(move, formula), key -> not(moves.get(move).after(formula)));
  }

  private void dropBroken(Move move, BoundedStates states, Budget budget) {
    Map<Term, Term> broken = new LinkedHashMap<>();
    for (Term candidate : candidates.keySet()) {
      budget.check();
      Term failure = failure(moves.indexOf(move), candidate);
      if (move.kind() == Move.Kind.START || failure != not(candidate)) {
        broken.put(candidate, states.flagFor(failure));
      }
    }
    while (!broken.isEmpty()
        && states.solver.check(assumptions(move, states, or(broken.values())))) {
      List<Term> dropped =
          broken.entrySet().stream()
              .filter(entry -> states.solver.holds(entry.getValue()))
              .map(Map.Entry::getKey)
              .toList();
      dropped.forEach(candidates::remove);
      dropped.forEach(broken::remove);
    }
  }

  private List<Term> assumptions(Move move, BoundedStates states, Term failure) {
    List<Term> assumptions = new ArrayList<>(List.of(states.flagFor(move.guard()), failure));
    hypotheses(move).forEach(hypothesis -> assumptions.add(states.flagFor(hypothesis)));
    return assumptions;
  }

  private List<Term> hypotheses(Move move) {
    return move.kind() == Move.Kind.START ? List.of() : List.copyOf(candidates.keySet());
  }

  private List<Obligation> demands(Property property) {
    return IntStream.range(0, moves.size())
        .mapToObj(i -> new Obligation(i, moves.get(i).demand(property)))
        .filter(obligation -> obligation.formula() != TRUE)
        .toList();
  }

  /** An invariant that excludes the goals of all these properties, if the candidates hold one. */
  Optional<QuantifiedInvariant> prove(List<Property> properties, Budget budget) {
    List<Obligation> demands = properties.stream().flatMap(each -> demands(each).stream()).toList();
    while (Collections.disjoint(demands, hopeless)) {
      Set<Term> needed = new HashSet<>();
      Map<Obligation, List<Lemma>> lemmas = new HashMap<>();
      if (demands.stream().allMatch(demand -> meet(demand, needed, lemmas, budget))) {
        return Optional.of(
            new QuantifiedInvariant(
                candidates.keySet().stream().filter(needed::contains).map(candidates::get).toList(),
                lemmas));
      }
    }
    return Optional.empty();
  }

  /** False if it is hopeless, or if a candidate that it would need had to be dropped. */
  private boolean meet(
      Obligation demand, Set<Term> needed, Map<Obligation, List<Lemma>> lemmas, Budget budget) {
    Optional<Refutation> first = refute(demand, budget);
    if (first.isEmpty()) {
      hopeless.add(demand);
      return false;
    }
    lemmas.merge(demand, first.get().lemmas(), (old, own) -> old);
    Deque<Term> open = new ArrayDeque<>(first.get().hypotheses());
    while (!open.isEmpty()) {
      Term candidate = open.remove();
      if (!needed.add(candidate)) {
        continue;
      }
      Term formula = requireNonNull(candidates.get(candidate)).formula();
      for (int i = 0; i < moves.size(); i++) {
        Move move = moves.get(i);
        if (move.kind() == Move.Kind.START
            || (move.changesState() && failure(i, formula) != not(candidate))) {
          Obligation obligation = new Obligation(i, formula);
          Optional<Refutation> refutation = refute(obligation, budget);
          if (refutation.isEmpty()) {
            candidates.remove(candidate);
            return false;
          }
          lemmas.put(obligation, refutation.get().lemmas());
          open.addAll(refutation.get().hypotheses());
        }
      }
    }
    return true;
  }

  private Optional<Refutation> refute(Obligation obligation, Budget budget) {
    Refutation known = refutations.get(obligation);
    if (known != null && candidates.keySet().containsAll(known.hypotheses())) {
      return Optional.of(known);
    }
    Move move = moves.get(obligation.move());
    Term failure = failure(obligation.move(), obligation.formula());
    List<Term> own = Logic.conjuncts(not(failure));
    Optional<Refutation> found =
        move.kind() != Move.Kind.START && candidates.keySet().containsAll(own)
            ? Optional.of(new Refutation(new LinkedHashSet<>(own), List.of()))
            : Instantiation.refute(spec, hypotheses(move), List.of(move.guard(), failure), budget);
    found.ifPresent(refutation -> refutations.put(obligation, refutation));
    return found;
  }
}
