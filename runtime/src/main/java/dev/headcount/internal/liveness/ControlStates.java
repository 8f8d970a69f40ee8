package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.SpecificationProduct;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.instances.AnyStep;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Guesses an invariant of a product on the specification: the values of some keys that small
 * instances seem to reach.
 */
final class ControlStates {
  private static final int MOST_NODES = 200;

  private ControlStates() {}

  /**
   * The nodes that hold a first state, and those that steps lead to from there; true if they are
   * too many.
   */
  static Term reachable(
      SpecificationProduct product, SmallScope scope, List<Term> keys, Budget budget) {
    try (Solver solver = Solver.withoutRelevancy(budget)) {
      AnyStep step = scope.anyStep(product.spec(), product.spec().transitions(), solver);
      Term known = solver.flagFor(step.before(and(product.known())));
      List<Term> nodes = new ArrayList<>();
      Term starts = solver.flagFor(step.starts());
      return close(solver, keys, nodes, () -> starts, step::atStart)
              && close(solver, keys, nodes, () -> and(known, step.before(or(nodes))), step::after)
          ? or(nodes)
          : TRUE;
    }
  }

  /** Adds the nodes that a state can be in, given a premise; false if they become too many. */
  private static boolean close(
      Solver solver,
      List<Term> keys,
      List<Term> nodes,
      Supplier<Term> premise,
      UnaryOperator<Term> state) {
    List<Term> values = keys.stream().map(state).toList();
    while (solver.check(
        solver.flagFor(premise.get()), not(solver.flagFor(state.apply(or(nodes)))))) {
      if (nodes.size() == MOST_NODES) {
        return false;
      }
      nodes.add(
          and(
              IntStream.range(0, keys.size())
                  .mapToObj(i -> keys.get(i).is(solver.value(values.get(i))))
                  .toList()));
    }
    return true;
  }
}
