package dev.headcount.internal.prove;

import dev.headcount.internal.prove.bounded.Unrolling;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import java.time.Duration;

/**
 * Makes a witness the smallest: the fewest processes, then the fewest steps. When the budget ends,
 * it gives the best so far, marked as such.
 */
public final class Shrinking {
  /** A run with so few is easy to read as it is. */
  private static final int FEW_PROCESSES = 4;

  private Shrinking() {}

  /**
   * The smallest witness that is found.
   *
   * @param patience the longest wait to hear whether fewer processes will do, once there are few
   */
  public static Witness shrink(
      Task task, Witness first, Portfolio portfolio, Duration patience, Budget budget) {
    Witness best = withFewestProcesses(task, first, portfolio, patience, budget);
    try {
      return best.fewestSteps()
          ? best
          : shorten(task.withAtMost(best.processes(task.spec())), best, portfolio, budget);
    } catch (Undecided e) {
      return best;
    }
  }

  /** The same, however many steps it has. */
  public static Witness withFewestProcesses(
      Task task, Witness first, Portfolio portfolio, Duration patience, Budget budget) {
    Witness best = first;
    try {
      // One below the best is usually the last question. If it is not, the runs are large, and
      // halving gets there sooner.
      long least = 0;
      for (int round = 0; !best.fewestProcesses(); round++) {
        long processes = best.processes(task.spec());
        if (least >= processes) {
          best = best.knowing(true, best.fewestSteps());
          break;
        }
        long bound = round < 2 ? processes - 1 : least + (processes - least) / 2;
        // Shortening must get its turn, so one question never takes all the time.
        Budget share =
            budget.part(
                processes <= FEW_PROCESSES ? patience : budget.remaining(),
                best.fewestSteps() ? 1 : 2);
        Decision decision = portfolio.decide(task.withAtMost(bound), share);
        if (decision instanceof Decision.Reached reached) {
          best = reached.witness();
        } else if (decision instanceof Decision.NoneThatSmall) {
          least = bound + 1;
        } else {
          break;
        }
      }

    } catch (Undecided e) {
      return best;
    }
    return best;
  }

  private static Witness shorten(Task bounded, Witness best, Portfolio portfolio, Budget budget) {
    if (best.steps() == 0) {
      return best.knowing(best.fewestProcesses(), true);
    }
    Decision decision = portfolio.decide(bounded, budget.part(budget.remaining(), 2));
    if (decision instanceof Decision.Reached reached && reached.witness().fewestSteps()) {
      return reached.witness().knowing(best.fewestProcesses(), true);
    }
    return Unrolling.search(bounded.problem(), bounded.processes(), best.steps() - 1, budget)
        .map(trace -> new Witness(bounded.problem(), null, trace, best.fewestProcesses(), true))
        .orElse(best.knowing(best.fewestProcesses(), true));
  }
}
