package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Move;
import dev.headcount.internal.certify.QuantifiedInvariant;
import dev.headcount.internal.certify.QuantifiedInvariant.Fact;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Proves the properties of one model together. Safe for many threads, which take turns. */
public final class InductionProver {
  /**
   * Each {@code @Reachable} is expected to be reached, so these are tried apart: as a candidate,
   * its contrary would mislead the other proofs.
   */
  private record Attempt(boolean isForReachables, boolean hasGuesses) {}

  private final RelationalSpec spec;
  private final List<Move> moves;
  private final Houdini houdini;
  private final Map<String, RelationalCertificate> certificates = new LinkedHashMap<>();
  private final Set<Attempt> finished = new HashSet<>();

  /** The attempt whose candidates Houdini holds. */
  private @Nullable Attempt current;

  public InductionProver(RelationalSpec spec) {
    this.spec = spec;
    this.moves = Move.all(spec);
    this.houdini = new Houdini(spec, moves);
  }

  /**
   * Tries a property, and with it all of its kind: the {@code @Reachable}s, or the others. It gives
   * a checked certificate that the goal cannot be reached for each that was so far found inductive
   * with the others and the {@code @Initial} facts. Properties may share one. Out of time, it gives
   * what it has, and the next call goes on from there.
   */
  public synchronized Map<String, RelationalCertificate> proveStated(
      String property, Budget budget) {
    attempt(new Attempt(isReachable(spec.property(property)), false), budget);
    return new LinkedHashMap<>(certificates);
  }

  /** The same, and then with guessed facts too, which takes longer. */
  public synchronized Map<String, RelationalCertificate> proveWithGuesses(
      String property, Budget budget) {
    boolean isReachable = isReachable(spec.property(property));
    if (!proveStated(property, budget).containsKey(property)
        && finished.contains(new Attempt(isReachable, false))) {
      attempt(new Attempt(isReachable, true), budget);
    }
    return new LinkedHashMap<>(certificates);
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
        spec.properties().stream()
            .filter(each -> each.kind() == Property.Kind.INVARIANT && !each.expectedToFail())
            .toList();
    List<Term> allowed = new ArrayList<>(List.of(not(asked.target())));
    lemmas.forEach(lemma -> allowed.add(lemma.formula()));
    certificates.values().stream().distinct().forEach(proof -> allowed.add(proof.invariant()));
    allowed.addAll(frozenInitials());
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

  private List<Term> frozenInitials() {
    Set<Term> changing = new HashSet<>();
    spec.ghosts().forEach(ghost -> changing.add(ghost.function().symbol()));
    spec.transitions()
        .forEach(
            each -> each.updates().forEach(update -> changing.add(update.function().symbol())));
    return spec.initials().stream()
        .flatMap(initial -> Logic.conjuncts(initial.term()).stream())
        .filter(part -> Collections.disjoint(Subterms.symbols(List.of(part)), changing))
        .toList();
  }

  private List<Fact> stated(Attempt attempt) {
    List<Fact> facts = new ArrayList<>();
    for (Property property : spec.properties()) {
      if (attempt.isForReachables() || !isReachable(property)) {
        String text = property.name() + (isReachable(property) ? "() is false" : "()");
        Logic.conjuncts(not(property.target())).forEach(part -> facts.add(new Fact(text, part)));
      }
    }
    for (Condition initial : spec.initials()) {
      Logic.conjuncts(initial.term())
          .forEach(part -> facts.add(new Fact(initial.name() + "()", part)));
    }
    return facts;
  }

  private void attempt(Attempt attempt, Budget budget) {
    List<Property> open =
        spec.properties().stream()
            .filter(each -> isReachable(each) == attempt.isForReachables())
            .filter(each -> !certificates.containsKey(each.name()))
            .toList();
    if (open.isEmpty() || finished.contains(attempt) || budget.isSpent()) {
      return;
    }
    List<Property> proved = new ArrayList<>();
    // The rest of the time is for checking what was found.
    Budget search = budget.part(budget.remaining().multipliedBy(4).dividedBy(5));
    boolean isComplete = true;
    try {
      if (!attempt.equals(current)) {
        current = null;
        houdini.consider(
            stated(attempt),
            attempt.hasGuesses() ? Guesses.of(spec, moves) : List.of(),
            open,
            search);
        current = attempt;
      }
      for (Property property : open) {
        if (houdini.prove(List.of(property), search).isPresent()) {
          proved.add(property);
        }
      }
    } catch (Undecided | ArithmeticException e) {
      isComplete = false;
    }
    try {
      if (!proved.isEmpty()) {
        houdini.prove(proved, budget).ifPresent(invariant -> certify(proved, invariant, budget));
      }
    } catch (Undecided e) {
      return;
    }
    if (isComplete) {
      finished.add(attempt);
    }
  }

  private void certify(List<Property> properties, QuantifiedInvariant invariant, Budget budget) {
    List<String> names = properties.stream().map(Property::name).toList();
    RelationalCertificate certificate = RelationalCertificate.check(spec, names, invariant, budget);
    names.forEach(name -> certificates.put(name, certificate));
  }
}
