package dev.headcount.internal.solver;

import com.microsoft.z3.Context;
import com.microsoft.z3.Z3Exception;
import dev.headcount.internal.logic.DeepStack;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;

/**
 * One Z3 context, for one thread. A watchdog interrupts it once its budget is spent, and never
 * while it closes.
 */
final class Session implements AutoCloseable {
  private static final long POLL_MILLIS = 5;
  private static final Set<Session> OPEN = new HashSet<>();
  private static boolean watching;

  private final Budget budget;
  final Context context;

  Session(Budget budget) {
    Z3Library.load();
    budget.check();
    this.budget = budget;
    this.context = new Context();
    synchronized (OPEN) {
      OPEN.add(this);
    }
    startWatchdog();
  }

  private static void startWatchdog() {
    synchronized (OPEN) {
      if (!watching) {
        watching = true;
        DeepStack.thread("watchdog", Session::watch).start();
      }
    }
  }

  /** An interrupt that comes between two queries is lost, so it is repeated. */
  private static void watch() {
    synchronized (OPEN) {
      try {
        while (!OPEN.isEmpty()) {
          OPEN.stream()
              .filter(session -> session.budget.isSpent())
              .forEach(session -> session.context.interrupt());
          OPEN.wait(POLL_MILLIS);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } finally {
        watching = false;
      }
    }
  }

  /** Calls Z3. This is the one place where a cancellation is told from a fault. */
  <T> T call(Supplier<T> work) {
    budget.check();
    try {
      T result = work.get();
      budget.check();
      return result;
    } catch (Z3Exception e) {
      budget.check();
      throw e;
    }
  }

  void run(Runnable work) {
    call(
        () -> {
          work.run();
          return this;
        });
  }

  @Override
  public void close() {
    synchronized (OPEN) {
      if (!OPEN.remove(this)) {
        return;
      }
    }
    context.close();
  }
}
