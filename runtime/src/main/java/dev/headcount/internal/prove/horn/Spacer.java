package dev.headcount.internal.prove.horn;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.certify.InductiveInvariant;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Scripts;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.HornClauses;
import dev.headcount.internal.system.Problem;
import java.util.Optional;

/**
 * Z3's Horn solver, seeded with the shared facts. It gives no path, so it leaves refutations to the
 * other engines.
 */
public final class Spacer implements Engine {
  private static final int MOST_VARIABLES = 700;

  @Override
  public String name() {
    return "Spacer";
  }

  @Override
  public boolean applies(Task task) {
    return task.problem().variables().size() <= MOST_VARIABLES;
  }

  @Override
  public Finding run(Task task, Budget budget) {
    return solve(task.problem(), task.knownFacts().facts(budget), budget)
        .orElseThrow(() -> new Undecided("it expects a violation, but gives no run"));
  }

  /**
   * Whether Spacer claims in time that no bad state can be reached. The claim is not checked, so it
   * may only steer a search.
   */
  public static boolean findsInvariant(Problem problem, Budget budget) {
    try {
      return solve(problem, TRUE, budget).isPresent();
    } catch (Undecided e) {
      return false;
    }
  }

  /** A proof, or nothing if Spacer says that a bad state can be reached. */
  public static Optional<Finding> solve(Problem problem, Term facts, Budget budget) {
    Problem seeded = problem.knowing(facts);
    return Scripts.solveHorn(
            HornClauses.of(seeded), HornClauses.PREDICATE, problem.variables(), budget)
        .map(invariant -> new Finding.Safe(new InductiveInvariant(and(facts, invariant))));
  }
}
