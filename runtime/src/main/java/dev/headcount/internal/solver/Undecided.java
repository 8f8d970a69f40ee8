package dev.headcount.internal.solver;

import static java.util.Objects.requireNonNull;

/**
 * Some work ended without an answer, for a cause that is no fault: time, memory, or a limit of the
 * method.
 */
public final class Undecided extends RuntimeException {
  public static final String OUT_OF_TIME = "out of time";
  private static final long serialVersionUID = 1;

  public Undecided(String cause) {
    super(cause, null, false, false);
  }

  public String reason() {
    return requireNonNull(getMessage());
  }
}
