package dev.headcount.internal.prove.predicates;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Computes the reachable {@link Parts} of an abstraction by the {@link Predicates}. Where processes
 * compare what they have heard with thresholds, it first tries the {@link Weakening} of the steps.
 */
public final class PredicateAbstraction implements Engine {
  @Override
  public String name() {
    return "predicate abstraction";
  }

  @Override
  public boolean applies(Task task) {
    return Predicates.isAffordable(task);
  }

  @Override
  public Finding run(Task task, Budget budget) {
    Set<Term> thresholds = RestatedThresholds.of(task);
    Predicates predicates = Predicates.of(task, thresholds);
    Optional<Finding> proof = Optional.empty();
    if (!thresholds.isEmpty()) {
      Task weaker = Weakening.of(task, thresholds, budget);
      proof =
          Parts.prove(weaker, predicates, List.of(), budget)
              .or(() -> Parts.prove(weaker, predicates.splitting(thresholds), List.of(), budget));
    }
    return proof
        .or(() -> Parts.prove(task, predicates, List.of(), budget))
        .orElseThrow(() -> new Undecided(Parts.TOO_COARSE));
  }
}
