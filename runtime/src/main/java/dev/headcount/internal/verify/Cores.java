package dev.headcount.internal.verify;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.solver.Budget;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Shares the cores among the checks of a JVM, so that a time limit means what it does for a check
 * that runs alone. A check races its engines on two cores, and needs memory, so only a few hold a
 * <i>lane</i> and may run to their limits. Most checks are short, though, and keep one core busy.
 * So others may start on the spare cores. Such a <i>guest</i> takes over a lane that comes free. If
 * none does soon, it is stopped, and starts again in its turn.
 */
public final class Cores {
  private static final long HEAP_OF_A_LANE = 450L << 20;
  private static final Duration LONGEST_VISIT = Duration.ofSeconds(2);

  /**
   * A visit takes at most this part of the guest's limit, and a guest joins a check only in this
   * part of that one's.
   */
  private static final int VISIT_DIVISOR = 20;

  /** This JVM's. */
  public static final Cores SHARED =
      new Cores(
          Runtime.getRuntime().availableProcessors(),
          Runtime.getRuntime().maxMemory(),
          LONGEST_VISIT);

  private final int cores;
  private final int lanes;
  private final Duration longestVisit;

  /** All checks that run or wait, the oldest first. */
  private final List<Turn> turns = new ArrayList<>();

  Cores(int cores, long heap, Duration longestVisit) {
    this.cores = cores;
    this.lanes = (int) Math.max(1, Math.min(cores / 2, heap / HEAP_OF_A_LANE));
    this.longestVisit = longestVisit;
  }

  /** One check. It waits while it has no budget. */
  private static final class Turn {
    @Nullable Budget budget;
    Budget youth = Budget.of(Duration.ZERO);
    boolean hasLane;
    boolean needsLane;
    boolean isStopped;
  }

  /**
   * Does a check, whose limit runs from when it has its cores.
   *
   * @param isFinal whether a guest's result stands. If not, the check is made again in a lane.
   * @param again is run before that
   */
  public <T> T run(
      Duration limit, Function<Budget, T> check, Predicate<T> isFinal, Runnable again) {
    Turn turn = new Turn();
    try {
      while (true) {
        T result = check.apply(admit(turn, limit));
        if (stands(turn, isFinal.test(result))) {
          return result;
        }
        again.run();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("The check was interrupted", e);
    } finally {
      leave(turn);
    }
  }

  private synchronized Budget admit(Turn turn, Duration limit) throws InterruptedException {
    if (!turn.needsLane) {
      turns.add(turn);
    }
    assignLanes();
    while (!turn.hasLane && (turn.needsLane || load() >= cores)) {
      wait();
    }
    Budget budget = Budget.of(limit);
    turn.budget = budget;
    turn.isStopped = false;
    turn.youth = Budget.of(limit).part(longestVisit, VISIT_DIVISOR);
    if (!turn.hasLane) {
      DeepStack.thread("guest", () -> endVisit(turn, budget)).start();
    }
    return budget;
  }

  /** The cores in use. */
  private int load() {
    return turns.stream()
        .mapToInt(
            turn ->
                turn.budget == null
                    ? (turn.hasLane ? 1 : 0)
                    : turn.hasLane && turn.youth.isSpent() ? 2 : 1)
        .sum();
  }

  private void assignLanes() {
    turns.stream()
        .filter(turn -> !turn.hasLane)
        .limit(lanes - turns.stream().filter(turn -> turn.hasLane).count())
        .toList()
        .forEach(turn -> turn.hasLane = true);
    notifyAll();
  }

  private synchronized void endVisit(Turn turn, Budget budget) {
    try {
      while (!turn.hasLane && turn.budget == budget && !turn.youth.isSpent()) {
        NANOSECONDS.timedWait(this, turn.youth.remaining().toNanos());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (!turn.hasLane && turn.budget == budget) {
      turn.isStopped = true;
      budget.cancel();
    }
  }

  private synchronized boolean stands(Turn turn, boolean isFinal) {
    turn.budget = null;
    turn.needsLane = true;
    notifyAll();
    return !turn.isStopped && (turn.hasLane || isFinal);
  }

  private synchronized void leave(Turn turn) {
    turn.budget = null;
    turns.remove(turn);
    assignLanes();
  }
}
