package dev.headcount.internal.replay;

/** A run cannot be played on the model as it is. */
public final class ReplayMismatch extends RuntimeException {
  private static final long serialVersionUID = 1;

  public ReplayMismatch(String message) {
    super(message);
  }

  public ReplayMismatch(String message, Throwable cause) {
    super(message, cause);
  }
}
