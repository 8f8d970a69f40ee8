package dev.headcount.internal.replay;

/** A run cannot be played on the model as it is. */
public final class Misfit extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Misfit(String message) {
    super(message);
  }

  public Misfit(String message, Throwable cause) {
    super(message, cause);
  }
}
