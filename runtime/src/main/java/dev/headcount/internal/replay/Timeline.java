package dev.headcount.internal.replay;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The states that a property's method can visit. This one is of a run that ends at the present. */
class Timeline {
  private final List<int[]> states;
  private final Consumer<int[]> enter;
  private int now;

  /** The consumer puts the model into a state. */
  Timeline(List<int[]> states, int now, Consumer<int[]> enter) {
    this.states = states;
    this.now = now;
    this.enter = enter;
  }

  int[] stateAt(int step) {
    return states.get(step);
  }

  /** The present, for a history operator. */
  int now() {
    return now;
  }

  /** The value of a history operator's lambda at an earlier step. */
  <T> T at(int step, Supplier<T> expression) {
    return visit(step, expression);
  }

  /** As {@link dev.headcount.internal.Execution#isEver}. */
  boolean isEver(boolean value, BooleanSupplier condition) {
    throw new ReplayMismatch("a future operator is used outside a @Liveness");
  }

  final <T> T visit(int step, Supplier<T> expression) {
    int outer = now;
    now = step;
    enter.accept(stateAt(step));
    try {
      return expression.get();
    } finally {
      now = outer;
      enter.accept(stateAt(outer));
    }
  }
}
