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
import java.util.function.Supplier;

/** Proves the properties of one model together. Safe for many threads, which take turns. */
public final class InductionProver {
  private final RelationalSpec spec;
  private final List<Move> moves;
  private final Houdini houdini;
  private final Map<String, RelationalCertificate> certificates = new LinkedHashMap<>();
  private boolean hasTriedStated;
  private boolean hasTriedGuesses;

  public InductionProver(RelationalSpec spec) {
    this.spec = spec;
    this.moves = Move.all(spec);
    this.houdini = new Houdini(spec, moves);
  }

  /**
   * A checked certificate that the goal cannot be reached, for each property that is inductive with
   * the others and the {@code @Initial} facts. Properties may share one. Out of time, it gives what
   * it has.
   */
  public synchronized Map<String, RelationalCertificate> proveStated(Budget budget) {
    hasTriedStated = hasTriedStated || attempt(List::of, budget);
    return new LinkedHashMap<>(certificates);
  }

  /**
   * The same with guessed facts too, which takes longer. It includes what was proved before, and
   * does not repeat that work.
   */
  public synchronized Map<String, RelationalCertificate> proveWithGuesses(Budget budget) {
    proveStated(budget);
    hasTriedGuesses = hasTriedGuesses || attempt(() -> Guesses.of(spec, moves), budget);
    return new LinkedHashMap<>(certificates);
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

  private List<Fact> stated() {
    List<Fact> facts = new ArrayList<>();
    for (Property property : spec.properties()) {
      String text =
          property.name() + (property.kind() == Property.Kind.REACHABLE ? "() is false" : "()");
      Logic.conjuncts(not(property.target())).forEach(part -> facts.add(new Fact(text, part)));
    }
    for (Condition initial : spec.initials()) {
      Logic.conjuncts(initial.term())
          .forEach(part -> facts.add(new Fact(initial.name() + "()", part)));
    }
    return facts;
  }

  /** Whether it came to an end. */
  private boolean attempt(Supplier<List<Fact>> guesses, Budget budget) {
    List<Property> open =
        spec.properties().stream().filter(each -> !certificates.containsKey(each.name())).toList();
    if (open.isEmpty()) {
      return true;
    }
    List<Property> proved = new ArrayList<>();
    // The rest of the time is for checking what was found.
    Budget search = budget.part(budget.remaining().multipliedBy(4).dividedBy(5));
    boolean isComplete = true;
    try {
      houdini.consider(stated(), guesses.get(), open, search);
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
      return false;
    }
    return isComplete;
  }

  private void certify(List<Property> properties, QuantifiedInvariant invariant, Budget budget) {
    List<String> names = properties.stream().map(Property::name).toList();
    RelationalCertificate certificate = RelationalCertificate.check(spec, names, invariant, budget);
    names.forEach(name -> certificates.put(name, certificate));
  }
}
