package dev.headcount.internal.verify;

import dev.headcount.internal.certify.CheckedProof;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;

/**
 * The invariants and the safety properties of a model that liveness may assume. Safe for many
 * threads.
 */
final class ProvedProperties {
  /** A safety property was not written to help, so it is not waited for. */
  private static final Duration LONGEST_FOR_SAFETY = Duration.ofSeconds(3);

  private final CompiledModel model;
  private final BiFunction<Property, Budget, Outcome> decision;
  private final Map<String, Outcome> outcomes = new ConcurrentHashMap<>();

  /** The function decides a property as its own test does. */
  ProvedProperties(CompiledModel model, BiFunction<Property, Budget, Outcome> decision) {
    this.model = model;
    this.decision = decision;
  }

  /** Keeps an outcome, unless a proof is known, and gives it back. */
  Outcome noting(Property property, Outcome outcome) {
    outcomes.merge(
        property.name(), outcome, (old, fresh) -> old instanceof Outcome.Unreachable ? old : fresh);
    return outcome;
  }

  /**
   * Tries those that have no outcome yet, and gives the proofs. None reads history: it is not
   * proved of runs that repeat a state, and history can tell those apart.
   */
  synchronized Map<Property, CheckedProof> assumable(Budget budget) {
    RelationalSpec spec = model.relational();
    Map<Property, CheckedProof> proofs = new LinkedHashMap<>();
    for (Property property : spec.properties()) {
      boolean isInvariant = property.kind() == Property.Kind.INVARIANT;
      if ((!isInvariant && property.kind() != Property.Kind.SAFETY)
          || property.expectedToFail()
          || spec.readsHistory(property.formula())) {
        continue;
      }
      if (!outcomes.containsKey(property.name())) {
        Outcome outcome =
            decision.apply(
                model.spec().property(property.name()),
                budget.part(isInvariant ? budget.remaining() : LONGEST_FOR_SAFETY, 2));
        budget.check();
        noting(property, outcome);
      }
      if (outcomes.get(property.name()) instanceof Outcome.Unreachable proof) {
        proofs.put(property, proof.certificate());
      }
    }
    return proofs;
  }
}
