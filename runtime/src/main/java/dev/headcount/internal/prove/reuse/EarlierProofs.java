package dev.headcount.internal.prove.reuse;

import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.certify.InductiveInvariant;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import java.util.List;

/** Tries the invariants that proved a model's other properties. */
public final class EarlierProofs implements Engine {
  @Override
  public String name() {
    return "earlier invariants";
  }

  @Override
  public boolean isQuick() {
    return true;
  }

  @Override
  public boolean applies(Task task) {
    return !usable(task).isEmpty();
  }

  private static List<Term> usable(Task task) {
    return task.knownFacts().proofs().stream()
        .filter(InductiveInvariant.class::isInstance)
        .map(proof -> ((InductiveInvariant) proof).formula())
        .filter(invariant -> task.problem().locals(List.of(invariant)).isEmpty())
        .toList();
  }

  @Override
  public Finding run(Task task, Budget budget) {
    Term invariant = and(usable(task));
    if (Solver.isSatisfiable(
        and(invariant, task.problem().known(), task.problem().bad()), budget)) {
      throw new Undecided("they are too weak");
    }
    return new Finding.Safe(new InductiveInvariant(invariant));
  }
}
