package dev.headcount.internal.liveness;

import dev.headcount.internal.prove.instances.AnyStep;
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Solver;
import java.util.List;
import java.util.Map;

/**
 * The instances in which a search on the specification looks at steps.
 *
 * @param sizes the model has a first state at each
 * @param elements the most that a set with numbers holds before a step
 */
record SmallScope(List<Map<String, Integer>> sizes, int elements) {
  AnyStep anyStep(RelationalSpec spec, List<Action> actions, Solver solver) {
    return new AnyStep(
        spec,
        actions,
        sizes.stream().map(each -> new Universe(spec, each)).toList(),
        elements,
        solver);
  }
}
