package dev.headcount.internal.lasso;

/** What is left to do before it can be said that some number of processes has no lasso. */
final class SizeLedger {
  /** Larger instances are searched only if they are suggested. */
  static final int MOST_PROCESSES = 64;

  private final int[] openTasks = new int[MOST_PROCESSES + 2];
  private final boolean[] isAbandoned = new boolean[MOST_PROCESSES + 2];
  private final boolean[] isPartial = new boolean[MOST_PROCESSES + 2];

  private static int slot(int processes) {
    return Math.min(processes, MOST_PROCESSES + 1);
  }

  void open(int processes) {
    openTasks[slot(processes)]++;
  }

  void close(int processes) {
    openTasks[slot(processes)]--;
  }

  /** Notes that a task was given up before its end. */
  void abandon(int processes) {
    isAbandoned[slot(processes)] = true;
  }

  /** Notes that even all tasks of a size leave some runs out. */
  void notePartial(int processes) {
    isPartial[slot(processes)] = true;
  }

  /** The first size in a range that is not done, or else the one after it. */
  int firstOpen(int least, int most, boolean isExhaustive) {
    int size = least;
    while (size <= Math.min(most, MOST_PROCESSES)
        && openTasks[size] == 0
        && !isAbandoned[size]
        && !(isExhaustive && isPartial[size])) {
      size++;
    }
    return size;
  }
}
