package dev.headcount.processor.eliminate;

import dev.headcount.processor.diagnostic.Limit;

/** Counts the work of one elimination against its limit. */
final class Effort {
  private long spent;

  void spend(long operations) {
    spent += operations;
    Limit.ELIMINATION.check(spent);
  }
}
