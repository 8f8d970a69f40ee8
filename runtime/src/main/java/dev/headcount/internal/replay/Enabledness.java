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
  static final int MOST_RUNS = 100_000;

  /** It leaves the machine in any state. */
  static Enabledness in(int[] state, Machine machine, List<Action> methods, Runnable onEachRun) {
    boolean triedAll = true;
    for (Action method : methods) {
      Enabledness found = of(state, machine, method, Layout.PROTOCOL, MOST_RUNS, onEachRun);
      if (found == ENABLED) {
        return ENABLED;
      }
      triedAll &= found == STUCK;
    }
    return triedAll ? STUCK : UNSURE;
  }

  /** The same for one method, with an actor as its first process, or any for the protocol. */
  static Enabledness of(
      int[] state, Machine machine, Action method, int actor, int mostRuns, Runnable onEachRun) {
    int pinned = actor == Layout.PROTOCOL ? -1 : firstProcessParameter(method);
    EveryChoice choices = new EveryChoice(WINDOW);
    boolean overflows = false;
    boolean hasMore = true;
    for (int runs = 0; hasMore && runs < mostRuns; runs++) {
      onEachRun.run();
      Machine.Outcome outcome =
          machine.step(state, method, pinned < 0 ? choices : pinning(choices, pinned, actor));
      if (outcome == Machine.Outcome.DONE && !Arrays.equals(machine.state(), state)) {
        return ENABLED;
      }
      overflows |= outcome == Machine.Outcome.OVERFLOWED;
      hasMore = choices.advance();
    }
    return overflows || hasMore || choices.wasWindowed ? UNSURE : STUCK;
  }

  /** Its position, or -1 if there is none. */
  static int firstProcessParameter(Action method) {
    List<Action.Parameter> parameters = method.parameters();
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).isActor()) {
        return i;
      }
    }
    return -1;
  }

  /** For one run. It abandons the step if the actor does not fit the parameter. */
  private static Chooser pinning(Chooser others, int position, int actor) {
    int[] arguments = {0};
    return (process, min, max, show) ->
        process == Chooser.ARGUMENT && arguments[0]++ == position
            ? SavedChoices.find(String.valueOf(actor), min, max, show)
            : others.choose(process, min, max, show);
  }
}
