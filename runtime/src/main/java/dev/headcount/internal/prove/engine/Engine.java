package dev.headcount.internal.prove.engine;

import dev.headcount.internal.solver.Budget;

/** A way to answer questions. It may be wrong: the portfolio checks what it finds. */
public interface Engine {
  String name();

  /** Whether the question has a shape that this engine can work on. */
  boolean applies(Task task);

  /** Whether it mostly answers at once, so that the others should wait a moment. */
  default boolean isQuick() {
    return false;
  }

  /**
   * Works until it has an answer.
   *
   * @throws Undecided if it has none, or the budget is spent
   */
  Finding run(Task task, Budget budget);
}
