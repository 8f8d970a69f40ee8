package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Fairness;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Establishes on the bytecode that the loop of a lasso closes and is fair. */
final class LoopCheck {
  /** Of a transition that is not fair, only the advice depends on what is found. */
  private static final int MOST_RUNS_FOR_ADVICE = 2_000;

  private final Machine machine;
  private final TermEvaluator evaluator;
  private final Visit end;
  private final int steps;
  private final List<Visit> states = new ArrayList<>();
  private final Set<List<Object>> taken = new HashSet<>();
  private final List<Loop.Neglect> neglected = new ArrayList<>();
  private boolean isStuck = true;

  /**
   * Checks the last so many steps to a visit.
   *
   * @throws ReplayMismatch if they do not come back, or are not fair
   */
  LoopCheck(Machine machine, TermEvaluator evaluator, Visit end, int steps) {
    this.machine = machine;
    this.evaluator = evaluator;
    this.end = end;
    this.steps = steps;
    List<Visit> loop = end.path().subList(end.steps() - steps, end.steps() + 1);
    requireClosed(loop.get(0));
    Set<IntBuffer> seen = new HashSet<>();
    loop.stream().filter(visit -> seen.add(IntBuffer.wrap(visit.state()))).forEach(states::add);
    loop.stream()
        .skip(1)
        .filter(Visit::isChanged)
        .forEach(visit -> taken.add(List.of(visit.transition(), visit.actor())));
    for (Action method : end.layout().spec().methods()) {
      Fairness fairness =
          end.layout().spec().fairness().stream()
              .filter(each -> each.method().equals(method.name()))
              .findFirst()
              .orElse(null);
      (method.actors().isEmpty()
              ? IntStream.of(Layout.PROTOCOL)
              : IntStream.range(0, end.layout().processes()))
          .filter(actor -> !taken.contains(List.<Object>of(method.name(), actor)))
          .forEach(actor -> checkUntaken(method, actor, fairness));
    }
  }

  Loop loop(List<Integer> starving) {
    return new Loop(
        end.steps() - steps, steps, starving, List.copyOf(neglected), isStuck && taken.isEmpty());
  }

  private void requireClosed(Visit first) {
    Layout layout = end.layout();
    int cell = Arrays.mismatch(first.state(), end.state());
    if (cell >= 0) {
      throw new ReplayMismatch(
          "it does not come back: "
              + layout.column(cell).field.name()
              + of(layout.owner(cell))
              + " was "
              + layout.text(first.state(), cell)
              + ", and is "
              + layout.text(end.state(), cell));
    }
  }

  private void checkUntaken(Action method, int actor, @Nullable Fairness fairness) {
    int enabled = 0;
    int unsure = 0;
    for (Visit state : states) {
      Enabledness found =
          Enabledness.of(
              state.state(),
              machine,
              method,
              actor,
              fairness == null ? MOST_RUNS_FOR_ADVICE : Enabledness.MOST_RUNS,
              () -> {});
      if (found == Enabledness.ENABLED) {
        enabled++;
      } else if (found == Enabledness.UNSURE
          && (fairness == null || !evaluator.load(state).rulesOut(fairness, actor))) {
        unsure++;
      }
    }
    isStuck &= enabled + unsure == 0;
    int unfairFrom = fairness != null && fairness.isStrong() ? 1 : states.size();
    if (fairness != null && enabled + unsure >= unfairFrom) {
      throw new ReplayMismatch(
          (enabled >= unfairFrom ? "it is not fair: " : "it is not known to be fair: ")
              + method.name()
              + of(actor)
              + " is never taken, "
              + (enabled < unfairFrom
                  ? "and has too many choices to tell whether it is enabled"
                  : "though it is enabled "
                      + (fairness.isStrong() ? "again and again" : "for ever")));
    }
    if (enabled > 0) {
      neglected.add(new Loop.Neglect(method, actor, enabled == states.size(), fairness != null));
    }
  }

  private String of(int process) {
    return process == Layout.PROTOCOL ? "" : " of " + end.layout().text().process(process);
  }
}
