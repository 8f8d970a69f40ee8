package dev.headcount.internal.verify;

import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** The jobs of one race. Closing it stops them all. One thread only. */
final class Jobs implements AutoCloseable {
  private static final long POLL_MILLIS = 20;

  final Budget budget;
  private final Semaphore ends = new Semaphore(0);

  Jobs(Budget whole) {
    this.budget = whole.part(whole.remaining());
  }

  <T> Job<T> start(String name, Job.Work<T> work) {
    return Job.start(name, budget, ends::release, work);
  }

  /** Waits a moment, or until a job ends. */
  void await() {
    try {
      var unused = ends.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new Undecided("interrupted");
    }
  }

  @Override
  public void close() {
    budget.cancel();
  }
}
