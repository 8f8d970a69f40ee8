package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.greater;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toCollection;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.certify.SpecificationProduct;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.instances.AnyStep;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Guesses which numbers of a state never exceed which others, such as that no stamp is ahead of the
 * clock. A rank often rests on such a fact, and unlike a bad state it gives inference nothing to
 * aim at.
 */
final class Orders {
  private Orders() {}

  /** The largest set of such facts that is inductive in some small instances, as in Houdini. */
  static Term inductive(SpecificationProduct product, SmallScope scope, Budget budget) {
    List<Term> facts = candidates(product.spec());
    if (facts.isEmpty()) {
      return TRUE;
    }
    try (Solver solver = Solver.withoutRelevancy(budget)) {
      AnyStep step = scope.anyStep(product.spec(), product.spec().transitions(), solver);
      Term known = step.before(and(product.known()));
      keep(facts, solver, step::starts, step::atStart);
      keep(facts, solver, () -> and(known, step.before(and(facts))), step::after);
    }
    return and(facts);
  }

  /** Drops the facts that can be false in a state, given a premise. */
  private static void keep(
      List<Term> facts, Solver solver, Supplier<Term> premise, UnaryOperator<Term> state) {
    Map<Term, Term> flags = new HashMap<>();
    facts.forEach(fact -> flags.put(fact, solver.flagFor(state.apply(fact))));
    while (solver.check(
        solver.flagFor(premise.get()),
        not(solver.flagFor(and(facts.stream().map(flags::get).toList()))))) {
      facts.removeIf(fact -> !solver.holds(requireNonNull(flags.get(fact))));
    }
  }

  private static List<Term> candidates(RelationalSpec spec) {
    List<Term> shared = new ArrayList<>(List.of(ZERO));
    shared.addAll(numbers(spec.fields(), List.of()));
    Set<Term> candidates = new LinkedHashSet<>(comparisons(shared, shared));
    for (Sort sort : spec.sorts()) {
      Term member = Term.process("p", false);
      List<Term> own = numbers(sort.fields(), List.of(member));
      Stream.of(own, shared)
          .flatMap(others -> comparisons(own, others).stream())
          .forEach(fact -> candidates.add(FirstOrder.forAll(sort.contains(member), fact)));
    }
    for (Location field : spec.locations()) {
      if (field.isTable()) {
        Term rows = Update.domainOf(field.functions().get(0));
        ofRows(spec, rows.args(), shared)
            .forEach(fact -> candidates.add(FirstOrder.forAll(rows, fact)));
      }
    }
    return candidates.stream()
        .filter(fact -> !fact.isLiteral())
        .map(BoundVariables::canonical)
        .collect(toCollection(ArrayList::new));
  }

  /**
   * The numbers in an element against the shared ones, and against those of the processes in it.
   */
  private static List<Term> ofRows(RelationalSpec spec, List<Term> columns, List<Term> shared) {
    List<Term> own = columns.stream().filter(Orders::isNumber).toList();
    List<Term> facts = new ArrayList<>(comparisons(own, shared));
    for (Term process :
        columns.stream().filter(column -> column.sort() == Term.Sort.PROCESS).toList()) {
      for (Sort sort : spec.sorts()) {
        comparisons(own, numbers(sort.fields(), List.of(process)))
            .forEach(fact -> facts.add(implies(sort.contains(process), fact)));
      }
    }
    return facts;
  }

  private static List<Term> numbers(List<Location> fields, List<Term> owner) {
    return fields.stream()
        .filter(field -> !field.isCollection())
        .flatMap(field -> field.functions().stream())
        .map(function -> function.at(owner))
        .filter(Orders::isNumber)
        .toList();
  }

  private static boolean isNumber(Term term) {
    return term.sort() == Term.Sort.INTEGER && !term.isEnumerable();
  }

  private static List<Term> comparisons(List<Term> ones, List<Term> others) {
    return ones.stream()
        .flatMap(
            one ->
                others.stream()
                    .flatMap(
                        other ->
                            Stream.of(
                                atMost(one, other),
                                atLeast(one, other),
                                greater(one, other),
                                greater(other, one))))
        .toList();
  }
}
