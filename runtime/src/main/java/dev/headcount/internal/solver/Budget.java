package dev.headcount.internal.solver;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How long some work may go on. A part of a budget ends when the whole does, and every budget ends
 * when the JVM begins to exit.
 */
public final class Budget {
  private final @Nullable Budget whole;
  private final long deadline;
  private volatile boolean cancelled;

  private Budget(@Nullable Budget whole, Duration length) {
    this.whole = whole;
    Duration longest = Duration.ofDays(36_500);
    this.deadline =
        System.nanoTime() + (length.compareTo(longest) < 0 ? length : longest).toNanos();
  }

  public static Budget of(Duration length) {
    return new Budget(null, length);
  }

  /** A part of at most this length, which can be cancelled alone. */
  public Budget part(Duration length) {
    return new Budget(this, length.compareTo(remaining()) < 0 ? length : remaining());
  }

  /** A part of at most this length and this fraction of what remains. */
  public Budget part(Duration length, int divisor) {
    return part(remaining().dividedBy(divisor)).part(length);
  }

  public Duration remaining() {
    return Duration.ofNanos(Math.max(0, deadline - System.nanoTime()));
  }

  public void cancel() {
    cancelled = true;
  }

  public boolean isSpent() {
    return cancelled
        || Shutdown.hasBegun()
        || System.nanoTime() - deadline >= 0
        || (whole != null && whole.isSpent());
  }

  /** Stops work that is past its budget. */
  public void check() {
    if (isSpent()) {
      throw new Undecided(Undecided.OUT_OF_TIME);
    }
  }
}
