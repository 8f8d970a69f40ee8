package dev.headcount.internal.lasso;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Futures;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The formula that a search wants a run to satisfy, prepared for all sizes. One thread only. */
final class Violation {
  /**
   * A subformula.
   *
   * @param captured the members of the quantifiers around it that it reads
   * @param family that of its {@link Conditions}
   * @param lapse for {@code eventually(always(b))} with no future in b, the family that says that b
   *     is false; else -1
   */
  record Part(Temporal formula, List<Part> parts, List<Term> captured, int family, int lapse) {}

  private final List<Conditions.Strength> families = new ArrayList<>();
  private final Map<Temporal, Part> byFormula = new HashMap<>();
  private final Map<Integer, Part> byFamily = new HashMap<>();
  private final BitSet ghosts = new BitSet();
  private final TermEvaluator evaluator;
  private final Part root;

  Violation(RelationalSpec spec, Temporal formula) {
    evaluator = new TermEvaluator(spec);
    spec.fairness()
        .forEach(
            fair ->
                newFamily(fair.isStrong() ? Conditions.Strength.STRONG : Conditions.Strength.WEAK));
    root = compile(formula, List.of());
    Set<Term> functions =
        functions(spec.ghosts().isEmpty() ? List.of() : formula.leaves().toList());
    for (int i = spec.ghosts().size() - 1; i >= 0; i--) {
      Ghost ghost = spec.ghosts().get(i);
      if (functions.contains(ghost.function().symbol())) {
        ghosts.set(i);
        functions.addAll(functions(List.of(ghost.initial(), ghost.next())));
      }
    }
  }

  static Violation of(RelationalSpec spec, Property property) {
    return new Violation(spec, new Futures(spec).expand(Logic.not(property.formula())));
  }

  /** The variables, and what is applied. */
  private static Set<Term> functions(List<Term> terms) {
    Set<Term> functions = Collections.newSetFromMap(new IdentityHashMap<>());
    Subterms.list(terms).stream()
        .filter(term -> term.isVariable() || term.op() == Term.Op.APPLY)
        .forEach(term -> functions.add(term.function()));
    return functions;
  }

  private int newFamily(Conditions.Strength strength) {
    families.add(strength);
    return families.size() - 1;
  }

  private Part compile(Temporal formula, List<Term> scope) {
    Part known = byFormula.get(formula);
    if (known != null) {
      return known;
    }
    List<Term> inner = new ArrayList<>(scope);
    if (formula instanceof Temporal.Every every) {
      inner.add(every.member());
    } else if (formula instanceof Temporal.Some some) {
      inner.add(some.member());
    }
    Set<Term> read = functions(scope.isEmpty() ? List.of() : formula.leaves().toList());
    boolean isEventually = formula instanceof Temporal.Eventually;
    boolean isPersistence =
        isEventually
            && formula.parts().get(0) instanceof Temporal.Always always
            && always.body() instanceof Temporal.Now;
    Part part =
        new Part(
            formula,
            formula.parts().stream().map(each -> compile(each, inner)).toList(),
            scope.stream().filter(read::contains).toList(),
            newFamily(
                isEventually && !isPersistence
                    ? Conditions.Strength.WEAK
                    : Conditions.Strength.NONE),
            isPersistence ? newFamily(Conditions.Strength.STRONG) : -1);
    byFormula.put(formula, part);
    byFamily.put(part.family(), part);
    return part;
  }

  Part root() {
    return root;
  }

  /** None for a lapse. */
  @Nullable Part part(int family) {
    return byFamily.get(family);
  }

  /** One for each fair transition, and then those of the parts. */
  List<Conditions.Strength> families() {
    return families;
  }

  /** Whether it depends on the ghost at a place among the specification's. */
  boolean reads(int ghost) {
    return ghosts.get(ghost);
  }

  /** It keeps the formulas compiled, so all instances use it. */
  TermEvaluator evaluator() {
    return evaluator;
  }
}
