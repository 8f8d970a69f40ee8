package dev.headcount.processor.extract.symbolic;

import org.jspecify.annotations.Nullable;

/**
 * A place where paths meet, each perhaps with a value: the end of a branch, a loop, a switch or a
 * call.
 */
final class JoinPoint {
  private @Nullable State state;
  private Value value = Value.Absent.VOID;

  void arrive(@Nullable State arriving, Value carried) {
    if (arriving == null) {
      return;
    }
    value = state == null ? carried : Value.join(arriving.apartFrom(state), carried, value);
    state = state == null ? arriving : arriving.join(state);
  }

  /** The joined state, or null if no path arrived. */
  @Nullable State state() {
    return state;
  }

  Value value() {
    return value;
  }
}
