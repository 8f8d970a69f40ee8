package dev.headcount.internal.solver;

import com.microsoft.z3.Context;
import com.microsoft.z3.Native;
import com.microsoft.z3.Params;
import com.microsoft.z3.Z3Exception;
import dev.headcount.internal.logic.DeepStack;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One Z3 context, for one thread. A watchdog interrupts it once its budget is spent or memory is
 * short, and never while it closes. The JVM's exit waits for it to close.
 */
final class Session implements AutoCloseable {
  private static final long POLL_MILLIS = 5;

  /**
   * What all contexts may hold together, which keeps a check inside 2 GB. Z3's own memory limits
   * are of no use: they can abort the process.
   */
  private static final long MOST_BYTES = 700L << 20;

  private static final Set<Session> OPEN = new LinkedHashSet<>();
  private static boolean watching;

  /** Contexts that nobody has used yet. Making one takes longer than most queries. */
  private static final Queue<Context> SPARE = new ConcurrentLinkedQueue<>();

  /**
   * What Z3 counted as allocated when no context was open. Its count drifts up with every thread
   * that ends.
   */
  private static long idleBytes;

  /** The session that is being stopped to free memory. No other is, until it has closed. */
  private static @Nullable Session sacrificed;

  private final Budget budget;
  private final Shutdown.Delay exit;
  private volatile boolean outOfMemory;
  final Context context;

  Session(Budget budget) {
    Z3Library.load();
    budget.check();
    this.budget = budget;
    this.exit = Shutdown.delay();
    try {
      this.context = Optional.ofNullable(SPARE.poll()).orElseGet(Context::new);
    } catch (RuntimeException e) {
      exit.close();
      throw e;
    }
    register(this);
  }

  /** Makes contexts ahead of time, until so many are spare or a session is at work. */
  static void stock(int contexts) {
    while (SPARE.size() < contexts && isIdle()) {
      Shutdown.Delay exit = Shutdown.delay();
      try (exit) {
        SPARE.add(new Context());
      }
    }
  }

  private static boolean isIdle() {
    synchronized (OPEN) {
      return OPEN.isEmpty();
    }
  }

  /**
   * The parameters that every solver must be given. Without them Z3 takes SIGINT from the JVM for
   * each query, through a global that is not safe for two threads.
   */
  Params parameters() {
    Params parameters = context.mkParams();
    parameters.add("ctrl_c", false);
    return parameters;
  }

  private static void register(Session session) {
    synchronized (OPEN) {
      idleBytes = OPEN.isEmpty() ? Native.getEstimatedAllocSize() : idleBytes;
      OPEN.add(session);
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
          if (sacrificed == null && Native.getEstimatedAllocSize() - idleBytes > MOST_BYTES) {
            // The oldest context is most likely the one that has grown.
            sacrificed = OPEN.iterator().next();
            sacrificed.outOfMemory = true;
          }
          OPEN.stream()
              .filter(session -> session.outOfMemory || session.budget.isSpent())
              .forEach(Session::interrupt);
          OPEN.wait(POLL_MILLIS);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } finally {
        watching = false;
      }
    }
  }

  private void interrupt() {
    try {
      context.interrupt();
    } catch (Z3Exception e) {
      // The binding throws the context's last error, which is the owner's to handle. The interrupt
      // is made.
    }
  }

  /** Calls Z3. This is the one place where a cancellation is told from a fault. */
  <T> T call(Supplier<T> work) {
    checkAllowance();
    try {
      T result = work.get();
      checkAllowance();
      return result;
    } catch (Z3Exception e) {
      checkAllowance();
      throw e;
    }
  }

  void checkAllowance() {
    budget.check();
    if (outOfMemory) {
      throw new Undecided("Z3 needed more than " + (MOST_BYTES >> 20) + " MB");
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
    try (exit) {
      context.close();
    }
    synchronized (OPEN) {
      sacrificed = sacrificed == this ? null : sacrificed;
    }
  }
}
