package dev.headcount.internal.verify;

import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Work on a thread of its own, which may end with a result, with none, or with a cause. */
final class Job<T> {
  /** The work. It must end soon after its budget does. */
  interface Work<T> {
    Optional<T> run(Budget budget) throws InterruptedException;
  }

  private final Budget budget;
  private volatile @Nullable T result;
  private volatile @Nullable String cause;
  private volatile boolean isDone;

  private Job(Budget whole) {
    this.budget = whole.part(whole.remaining());
  }

  /** Starts the work. The callback runs when it ends. */
  static <T> Job<T> start(String name, Budget whole, Runnable onEnd, Work<T> work) {
    Job<T> job = new Job<>(whole);
    DeepStack.thread(name, () -> job.run(work, onEnd)).start();
    return job;
  }

  private void run(Work<T> work, Runnable onEnd) {
    try {
      result = work.run(budget).orElse(null);
    } catch (InterruptedException
        | RuntimeException
        | StackOverflowError
        | OutOfMemoryError
        | LinkageError
        | AssertionError e) {
      cause = Supervisor.describe(e);
    } finally {
      isDone = true;
      onEnd.run();
    }
  }

  boolean isDone() {
    return isDone;
  }

  Optional<T> result() {
    return Optional.ofNullable(result);
  }

  /** Why it stopped short, unless that was for lack of time. */
  Optional<String> cause() {
    return Optional.ofNullable(cause).filter(text -> !text.equals(Undecided.OUT_OF_TIME));
  }

  void cancel() {
    budget.cancel();
  }
}
