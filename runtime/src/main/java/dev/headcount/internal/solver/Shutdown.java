package dev.headcount.internal.solver;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;

/**
 * Orders the JVM's exit, whether by a signal or not. From its start every {@link Budget} is spent,
 * and the JVM waits a moment for the work that must not be cut off: a thread inside Z3 can crash
 * the process, and a draft file or a child process would stay behind.
 */
public final class Shutdown {
  /** Z3 does not heed every interrupt at once, and the user is waiting. */
  private static final Duration LONGEST_DELAY = Duration.ofMillis(1200);

  /** Past this, another shutdown hook may well be waiting for the thread that gives way. */
  private static final Duration LONGEST_EXIT = Duration.ofSeconds(3);

  private static final Set<Delay> DELAYS = new HashSet<>();
  private static boolean hooked;
  private static volatile boolean begun;

  private Shutdown() {}

  /** Keeps the JVM from halting, for a bounded time, until it is closed. */
  public static final class Delay implements AutoCloseable {
    private Delay() {}

    @Override
    public void close() {
      synchronized (DELAYS) {
        DELAYS.remove(this);
        DELAYS.notifyAll();
      }
    }
  }

  /** Starts work that must not be cut off. If it is too late for that, it gives way. */
  public static Delay delay() {
    synchronized (DELAYS) {
      if (!hooked) {
        hook();
      }
      if (!begun) {
        Delay delay = new Delay();
        DELAYS.add(delay);
        return delay;
      }
    }
    throw awaitHalt();
  }

  /** Whether the exit has begun. It is noticed only once something has asked for a delay. */
  public static boolean hasBegun() {
    return begun;
  }

  /**
   * Returns only if the exit has not begun, so that work which the exit cut short is never
   * reported. Call it with no delay open.
   *
   * @throws Undecided if the JVM is slow to halt
   */
  public static void giveWay() {
    if (begun) {
      throw awaitHalt();
    }
  }

  private static Undecided awaitHalt() {
    try {
      Thread.sleep(LONGEST_EXIT.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return new Undecided("the JVM is exiting");
  }

  private static void hook() {
    hooked = true;
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(Shutdown::awaitDelays, "headcount-exit"));
    } catch (IllegalStateException exiting) {
      begun = true;
    }
  }

  private static void awaitDelays() {
    long deadline = System.nanoTime() + LONGEST_DELAY.toNanos();
    synchronized (DELAYS) {
      begun = true;
      try {
        while (!DELAYS.isEmpty() && deadline - System.nanoTime() > 0) {
          NANOSECONDS.timedWait(DELAYS, deadline - System.nanoTime());
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
