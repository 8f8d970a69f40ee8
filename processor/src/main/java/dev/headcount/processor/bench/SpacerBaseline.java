package dev.headcount.processor.bench;

import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.prove.bounded.Unrolling;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.horn.Spacer;
import dev.headcount.internal.solver.Budget;

/** Spacer as a whole tool. Its refutations come without a path, so unrolling then finds one. */
final class SpacerBaseline implements Engine {
  @Override
  public String name() {
    return "Spacer";
  }

  @Override
  public boolean applies(Task task) {
    return true;
  }

  @Override
  public Finding run(Task task, Budget budget) {
    return Spacer.solve(task.problem(), TRUE, budget)
        .orElseGet(() -> new Unrolling().run(task, budget));
  }
}
