package dev.headcount.internal.prove.predicates;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;

/**
 * An engine that looks for an inductive invariant among the combinations of the {@link Predicates}.
 */
abstract class AbstractingEngine implements Engine {
  /** The invariant of a system that is loaded into the solver. */
  abstract Term invariant(AbstractSystem system, Solver solver);

  @Override
  public final boolean applies(Task task) {
    return Predicates.isAffordable(task);
  }

  @Override
  public final Finding run(Task task, Budget budget) {
    Term facts = task.knownFacts().facts(budget);
    try (Solver solver = new Solver(budget)) {
      AbstractSystem system = new AbstractSystem(task, facts, solver);
      return system.proof(invariant(system, solver));
    }
  }
}
