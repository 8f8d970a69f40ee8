package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Action;
import java.util.Arrays;
import java.util.List;

/** Whether some transition can complete with a change, as far as trying it out can tell. */
enum Enabledness {
  ENABLED,
  STUCK,
  /** Nothing that was tried is enabled, but some choices were left out, or overflowed. */
  UNSURE;

  private static final Window WINDOW = Window.of(8);
  private static final int MOST_RUNS = 100_000;

  /** It leaves the machine in any state. */
  static Enabledness in(int[] state, Machine machine, List<Action> methods, Runnable onEachRun) {
    boolean triedAll = true;
    for (Action method : methods) {
      EveryChoice choices = new EveryChoice(WINDOW);
      boolean hasMore = true;
      for (int runs = 0; hasMore && runs < MOST_RUNS; runs++) {
        onEachRun.run();
        Machine.Outcome outcome = machine.step(state, method, choices);
        if (outcome == Machine.Outcome.DONE && !Arrays.equals(machine.state(), state)) {
          return ENABLED;
        }
        triedAll &= outcome != Machine.Outcome.OVERFLOWED;
        hasMore = choices.advance();
      }
      triedAll &= !hasMore && !choices.wasWindowed;
    }
    return triedAll ? STUCK : UNSURE;
  }
}
