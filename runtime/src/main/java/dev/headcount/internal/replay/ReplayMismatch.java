package dev.headcount.internal.replay;

import org.jspecify.annotations.Nullable;

/** A run cannot be played on the model as it is. */
public final class ReplayMismatch extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean overflows;

  public ReplayMismatch(String message) {
    this(message, null);
  }

  public ReplayMismatch(String message, @Nullable Throwable cause) {
    this(message, cause, false);
  }

  ReplayMismatch(String message, @Nullable Throwable cause, boolean overflows) {
    super(message, cause);
    this.overflows = overflows;
  }

  /** Whether an int or a long was seen to overflow in the run. */
  public boolean overflows() {
    return overflows;
  }
}
