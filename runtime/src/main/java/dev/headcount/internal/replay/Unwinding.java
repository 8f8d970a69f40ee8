package dev.headcount.internal.replay;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Unwinds the user's code, which cannot catch it since {@code try} is refused. */
final class Unwinding extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The cause is what the meter threw, if it did. */
  Unwinding(@Nullable RuntimeException cause) {
    super(null, cause, false, false);
  }

  /** Whether a member's step completes, and no assumption stops it. */
  static boolean completes(Consumer<Object> step, Object process) {
    try {
      step.accept(process);
      return true;
    } catch (Unwinding e) {
      if (e.getCause() != null) {
        throw e;
      }
      return false;
    }
  }
}
