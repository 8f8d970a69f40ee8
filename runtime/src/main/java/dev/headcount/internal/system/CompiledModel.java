package dev.headcount.internal.system;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.ArrayFact;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that the processor hands to the runtime.
 *
 * @param spec the whole specification
 * @param states the local states that can be reached
 * @param exact the system with a counter for each of them: a bisimulation, unless an
 *     {@code @IntArray} matters
 * @param thresholds the atoms that decide where a process goes
 * @param abstraction present if the model declares counters
 */
public record CompiledModel(
    Specification spec,
    List<LocalState> states,
    List<Edge> edges,
    TransitionSystem exact,
    List<Term> thresholds,
    @Nullable Abstraction abstraction) {
  /** The system on the counters that the user chose. */
  public TransitionSystem declared() {
    return abstraction == null ? exact : abstraction.projected();
  }

  /** The invariants that speak of an {@code @IntArray}. */
  public Set<String> arrayInvariants() {
    Set<String> names = new LinkedHashSet<>();
    for (Property property : spec.properties()) {
      if (property.kind() == Property.Kind.INVARIANT
          && !ArrayFact.in(property.formula(), spec.roles()).isEmpty()) {
        names.add(property.name());
      }
    }
    return names;
  }
}
