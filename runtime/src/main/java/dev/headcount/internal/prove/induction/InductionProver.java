package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Move;
import dev.headcount.internal.certify.QuantifiedInvariant;
import dev.headcount.internal.certify.QuantifiedInvariant.Fact;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.inference.Language;
import dev.headcount.internal.prove.inference.Strengthening;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Property;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Proves the properties of one model together. Safe for many threads, which take turns. */
public final class InductionProver {
  private final RelationalSpec spec;
  private final List<Move> moves;
  private final Generalization generalization;
  private final Map<Term, Fact> stated = new LinkedHashMap<>();
  private final Map<String, RelationalCertificate> certificates = new ConcurrentHashMap<>();

  private final Set<String> refuted = ConcurrentHashMap.newKeySet();

  /** For each property, how many of the languages have failed. */
  private final Map<String, Integer> failures = new HashMap<>();

  /** Between checks its samples may be collected, since a model is kept as long as its class. */
  private SoftReference<@Nullable Strengthening> resting = new SoftReference<>(null);

  public InductionProver(RelationalSpec spec) {
    this.spec = spec;
    this.moves = Move.all(spec);
    this.generalization = new Generalization(spec);
    for (Property property : spec.stateProperties()) {
      String text = property.name() + (isReachable(property) ? "() is false" : "()");
      Generalization.conjuncts(not(property.target()))
          .forEach(part -> stated.putIfAbsent(part, new Fact(text, part)));
    }
    for (Condition initial : spec.initials()) {
      Generalization.conjuncts(initial.term())
          .forEach(part -> stated.putIfAbsent(part, new Fact(initial.name() + "()", part)));
    }
  }

  /**
   * Tries a property with the stated ones and the {@code @Initial} facts. It gives a checked
   * certificate that the goal cannot be reached for each property that was proved so far.
   * Properties may share one. Out of time, it gives what it has, and the next call goes on from
   * there.
   */
  public Map<String, RelationalCertificate> proveStated(String property, Budget budget) {
    return prove(spec.property(property), false, budget);
  }

  /** The same, and then with inferred clauses too, which takes longer. */
  public Map<String, RelationalCertificate> proveWithGuesses(String property, Budget budget) {
    return prove(spec.property(property), true, budget);
  }

  /**
   * Whether a sample has reached a property's goal. This is no verdict, but a search is then worth
   * the cores.
   */
  public boolean hasSeenGoal(String property) {
    return refuted.contains(property);
  }

  private synchronized Map<String, RelationalCertificate> prove(
      Property property, boolean mayGuess, Budget budget) {
    String name = property.name();
    try (Strengthening search = search(property);
        generalization) {
      List<Term> goals = Generalization.goals(property);
      List<Language> languages =
          Stream.concat(
                  Stream.of(Language.NONE), mayGuess ? Language.LADDER.stream() : Stream.empty())
              .toList();
      for (int rung = failures.getOrDefault(name, 0);
          rung < languages.size() && !certificates.containsKey(name) && !search.refutes(goals);
          rung++) {
        search.speak(languages.get(rung));
        generalization
            .prove(goals, search, budget)
            .ifPresent(formulas -> certify(formulas, budget));
        failures.put(name, rung + 1);
      }
      if (search.refutes(goals)) {
        refuted.add(name);
      }
    } catch (Undecided | ArithmeticException e) {
      // What was found stays for the next call.
    }
    return Map.copyOf(certificates);
  }

  /** A {@code @Reachable} is expected to be reached, so its contrary would mislead other proofs. */
  private Strengthening search(Property asked) {
    Strengthening known = resting.get();
    Strengthening search = known == null ? new Strengthening(spec, moves) : known;
    resting = new SoftReference<>(search);
    spec.initials()
        .forEach(initial -> Generalization.conjuncts(initial.term()).forEach(search::suppose));
    spec.stateProperties().stream()
        .filter(each -> each.equals(asked) || !(isReachable(each) || each.expectedToFail()))
        .forEach(each -> Generalization.goals(each).forEach(search::suppose));
    return search;
  }

  private static boolean isReachable(Property property) {
    return property.kind() == Property.Kind.REACHABLE;
  }

  /**
   * The smallest step that breaks induction for a property that was not proved, or nothing if none
   * is found in time. Its state satisfies all that was proved so far.
   */
  public synchronized Optional<CounterexampleToInduction> explain(String property, Budget budget) {
    Property asked = spec.property(property);
    List<Property> lemmas =
        spec.stateProperties().stream()
            .filter(each -> each.kind() == Property.Kind.INVARIANT && !each.expectedToFail())
            .toList();
    List<Term> allowed = new ArrayList<>(List.of(not(asked.target())));
    lemmas.forEach(lemma -> allowed.add(lemma.formula()));
    certificates.values().stream().distinct().forEach(proof -> allowed.add(proof.invariant()));
    allowed.addAll(spec.frozenInitials());
    SmallestStep search = new SmallestStep(spec, moves, and(allowed));
    List<Property> unproved =
        lemmas.stream()
            .filter(each -> !each.equals(asked) && !certificates.containsKey(each.name()))
            .toList();
    return unproved.isEmpty()
        ? breaking(search, List.of(asked), budget)
        : breaking(search, List.of(asked), budget.part(budget.remaining(), 2))
            .or(() -> breaking(search, unproved, budget));
  }

  private static Optional<CounterexampleToInduction> breaking(
      SmallestStep search, List<Property> properties, Budget budget) {
    try {
      return search.breaking(properties, budget);
    } catch (Undecided | ArithmeticException e) {
      return Optional.empty();
    }
  }

  /** The certificate is for each property whose goals are among the formulas. */
  private void certify(Set<Term> formulas, Budget budget) {
    List<String> names =
        spec.stateProperties().stream()
            .filter(each -> formulas.containsAll(Generalization.goals(each)))
            .map(Property::name)
            .toList();
    QuantifiedInvariant invariant =
        generalization.invariant(
            formulas,
            formula -> stated.getOrDefault(formula, new Fact(formula.toString(), formula)));
    RelationalCertificate certificate = RelationalCertificate.check(spec, names, invariant, budget);
    names.forEach(name -> certificates.putIfAbsent(name, certificate));
  }
}
