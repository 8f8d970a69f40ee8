package dev.headcount.internal.logic;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/**
 * Terms and syntax trees are walked by recursion, so the work runs on threads whose stacks hold any
 * model within the limits.
 */
public final class DeepStack {
  private static final long BYTES = 512L << 20;

  private DeepStack() {}

  /**
   * A daemon thread, not yet started. Its stack is address space, and takes memory only as it is
   * used.
   */
  public static Thread thread(String name, Runnable work) {
    Thread thread = new Thread(null, work, "headcount-" + name, BYTES);
    thread.setDaemon(true);
    return thread;
  }

  /**
   * Does the work on such a thread and waits. What it throws is thrown here, and an interrupt is
   * passed on to it.
   */
  public static <T> T call(Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    Thread thread = thread("main", task);
    thread.start();
    try {
      return await(task);
    } finally {
      if (!task.isDone()) {
        thread.interrupt();
      }
    }
  }

  /** Waits for some work. What it throws is thrown here. */
  public static <T> T await(Future<T> work) {
    try {
      return work.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException unchecked
          ? unchecked
          : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Headcount was interrupted", e);
    }
  }
}
