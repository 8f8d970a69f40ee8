package dev.headcount.internal.verify;

import dev.headcount.internal.prove.instances.RunSize;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import java.util.List;
import java.util.Map;

/** A search of small instances, which works in short turns and remembers how far it has got. */
interface Search {
  /** For a number of steps: every one. */
  int ALL = Integer.MAX_VALUE;

  /** Nothing is asked about more. */
  int MOST_PROCESSES = 12;

  String name();

  /** Whether it could still find a run for one of these properties that is below its bound. */
  boolean canServe(Map<String, RunSize> wanted);

  /** Works a little, and gives the runs that it found. */
  List<Run> turn(Map<String, RunSize> wanted, Budget budget);

  /** The steps up to which there is no run with exactly so many processes, or -1. */
  int stepsCleared(String property, int processes);

  /** Lets go of what must not outlive a check. */
  void rest();
}
