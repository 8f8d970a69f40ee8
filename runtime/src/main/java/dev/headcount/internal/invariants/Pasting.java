package dev.headcount.internal.invariants;

import dev.headcount.internal.certify.QuantifiedInvariant.Fact;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.induction.InductionProver;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Tries facts as if they were pasted into a model as {@code @Invariant}s, by plain induction. */
final class Pasting {
  /**
   * Facts that prove a property with those of the model. If they are minimal, none could be left
   * out.
   */
  record Sufficient(List<Term> facts, boolean isMinimal) {}

  private final RelationalSpec spec;
  private final Property property;

  Pasting(RelationalSpec spec, Property property) {
    this.spec = spec;
    this.property = property;
  }

  /** The model with more invariants, under names that no method can have. */
  static RelationalSpec with(RelationalSpec spec, List<Term> facts) {
    List<Property> properties = new ArrayList<>(spec.properties());
    for (Term fact : facts) {
      properties.add(
          new Property(
              "fact " + properties.size(),
              Property.Kind.INVARIANT,
              properties.get(0).site(),
              fact,
              false,
              List.of(),
              Term.flag("broken")));
    }
    return spec.withProperties(properties);
  }

  /** Those of the facts that a checked proof uses, if they give one. */
  Optional<List<Term>> prove(List<Term> facts, Budget budget) {
    return Optional.ofNullable(
            new InductionProver(with(spec, facts))
                .proveStated(property.name(), budget)
                .get(property.name()))
        .map(
            certificate ->
                Facts.unstated(
                    spec, property, certificate.facts().stream().map(Fact::formula).toList()));
  }

  /** Leaves out one after another, the largest first. The facts must give a proof. */
  Sufficient minimize(List<Term> facts, Budget budget) {
    List<Term> kept = facts;
    boolean isMinimal = true;
    for (Term fact :
        facts.stream().sorted(Comparator.comparingInt(Term::size).reversed()).toList()) {
      if (kept.contains(fact)) {
        Budget attempt = budget.part(budget.remaining(), 3);
        Optional<List<Term>> fewer =
            attempt.isSpent()
                ? Optional.empty()
                : prove(kept.stream().filter(other -> other != fact).toList(), attempt);
        isMinimal &= fewer.isPresent() || !attempt.isSpent();
        kept = fewer.orElse(kept);
      }
    }
    return new Sufficient(kept, isMinimal);
  }
}
