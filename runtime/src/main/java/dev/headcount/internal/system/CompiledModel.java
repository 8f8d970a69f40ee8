package dev.headcount.internal.system;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.ArrayFact;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All that the processor hands to the runtime.
 *
 * @param relational the specification as it was read
 * @param fit how the counters stand to it
 * @param definitions if it is encoded, each field of {@code spec} as a term on the state that was
 *     read
 * @param spec the specification in the fragment that counters can take
 * @param states the local states that can be reached
 * @param exact the system with a counter for each of them: a bisimulation, unless an
 *     {@code @IntArray} matters
 * @param thresholds the atoms that decide where a process goes
 * @param abstraction present if the model declares counters
 */
public record CompiledModel(
    RelationalSpec relational,
    Fit fit,
    List<Update> definitions,
    Specification spec,
    List<LocalState> states,
    List<Edge> edges,
    TransitionSystem exact,
    List<Term> thresholds,
    @Nullable Abstraction abstraction) {
  /** How the specification for the counters stands to the one that was read. */
  public enum Fit {
    /** It has the same fields, under the same names, and means the same. */
    SAME,
    /**
     * It has the same runs, on other fields: flags for references, sets and messages, and enums for
     * small numbers.
     */
    ENCODED,
    /** It has more runs, and its properties mean nothing. No verdict rests on it. */
    COARSE
  }

  /** The same model, with each definition's terms mapped. */
  public CompiledModel mapDefinitions(UnaryOperator<Term> map) {
    return new CompiledModel(
        relational,
        fit,
        definitions.stream().map(definition -> definition.map(map)).toList(),
        spec,
        states,
        edges,
        exact,
        thresholds,
        abstraction);
  }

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
