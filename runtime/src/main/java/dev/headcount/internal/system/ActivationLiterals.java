package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.bool;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * Flags in a counter system that turn one {@code @Initial} or one {@code @Invariant} over an
 * {@code @IntArray} on or off. Each map goes by the method's name.
 */
public record ActivationLiterals(Map<String, Term> initials, Map<String, Term> invariants) {
  /** For a system in which all is set. */
  public static final ActivationLiterals NONE = new ActivationLiterals(Map.of(), Map.of());

  /** New flags for a specification. */
  public static ActivationLiterals of(Specification spec) {
    Map<String, Term> initials = new LinkedHashMap<>();
    spec.initials()
        .forEach(initial -> initials.put(initial.name(), Term.flag("initial:" + initial.name())));
    Map<String, Term> invariants = new LinkedHashMap<>();
    spec.properties().stream()
        .filter(property -> property.kind() == Property.Kind.INVARIANT)
        .forEach(
            invariant ->
                invariants.put(invariant.name(), Term.flag("assumed:" + invariant.name())));
    return new ActivationLiterals(initials, invariants);
  }

  public Term initial(String method) {
    return requireNonNull(initials.get(method), method);
  }

  public Term assumed(String invariant) {
    return requireNonNull(invariants.get(invariant), invariant);
  }

  public boolean contains(Term variable) {
    return initials.containsValue(variable) || invariants.containsValue(variable);
  }

  /** Turns on every initial condition, and only the invariants given. */
  public Rewriter assuming(Set<String> assumed) {
    Map<Term, Term> values = new HashMap<>();
    initials.values().forEach(flag -> values.put(flag, TRUE));
    invariants.forEach((name, flag) -> values.put(flag, bool(assumed.contains(name))));
    return Rewriter.of(values);
  }
}
