package dev.headcount.internal.prove.instances;

import dev.headcount.internal.replay.Run;

/** What makes one run smaller than another: fewer processes, and then fewer steps. */
public record RunSize(int processes, int steps) implements Comparable<RunSize> {
  /** Larger than any run. */
  public static final RunSize ANY = new RunSize(Integer.MAX_VALUE, Integer.MAX_VALUE);

  public static RunSize of(Run run) {
    return new RunSize(run.processes(), run.steps());
  }

  /** The most steps of a smaller run with so many processes; negative if there is none. */
  int mostStepsWith(int total) {
    return total < processes ? Integer.MAX_VALUE : total == processes ? steps - 1 : -1;
  }

  @Override
  public int compareTo(RunSize other) {
    return processes != other.processes
        ? Integer.compare(processes, other.processes)
        : Integer.compare(steps, other.steps);
  }
}
