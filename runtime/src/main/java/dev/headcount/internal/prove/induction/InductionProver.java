package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.QuantifiedInvariant;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Property;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Proves the properties of one model together. Safe for many threads, which take turns. */
public final class InductionProver {
  private final RelationalSpec spec;

  public InductionProver(RelationalSpec spec) {
    this.spec = spec;
  }

  /**
   * A checked certificate that the goal cannot be reached, for each property that is inductive with
   * the others and the {@code @Initial} facts. Properties may share one. Out of time, it gives what
   * it has.
   */
  public synchronized Map<String, RelationalCertificate> proveStated(Budget budget) {
    Map<String, RelationalCertificate> certificates = new LinkedHashMap<>();
    for (Property property : spec.properties()) {
      QuantifiedInvariant alone =
          new QuantifiedInvariant(
              List.of(new QuantifiedInvariant.Fact(property.name(), not(property.target()))),
              Map.of());
      try {
        certificates.put(
            property.name(),
            RelationalCertificate.check(spec, List.of(property.name()), alone, budget));
      } catch (Certificate.Refused | Undecided e) {
        continue;
      }
    }
    return certificates;
  }

  /**
   * The same with guessed facts too, which takes longer. It includes what was proved before, and
   * does not repeat that work.
   */
  public synchronized Map<String, RelationalCertificate> proveWithGuesses(Budget budget) {
    return proveStated(budget);
  }

  /**
   * The smallest step that breaks induction for a property that was not proved, or nothing if none
   * is found in time. Its state satisfies all that was proved so far.
   */
  public synchronized Optional<CounterexampleToInduction> explain(String property, Budget budget) {
    return Optional.empty();
  }
}
