package dev.headcount.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.Loop;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What goes wrong in the loop of a lasso: who starves, and which fairness would rule it out. */
final class LoopExplanation {
  private static final int MOST_TRANSITIONS = 6;

  private final Run run;
  private final Loop loop;
  private final ProcessNames names;

  private LoopExplanation(Run run, Loop loop, ProcessNames names) {
    this.run = run;
    this.loop = loop;
    this.names = names;
  }

  /** Some lines, or nothing. */
  static String of(Replay replay, Loop loop, ProcessNames names) {
    if (!replay.reachesGoal()) {
      return "";
    }
    LoopExplanation explanation = new LoopExplanation(replay.run(), loop, names);
    List<String> lines =
        replay.failure().isPresent()
            ? List.of(replay.failure().get().toString())
            : explanation.lines();
    return lines.stream().map(line -> "  " + line).collect(joining("\n"));
  }

  private List<String> lines() {
    List<String> lines = new ArrayList<>(starving());
    if (loop.isStuck()) {
      lines.add("No transition is enabled there, so fairness cannot help.");
    }
    List<String> advice =
        loop.neglected().stream()
            .collect(
                groupingBy(
                    neglect -> List.of(neglect.method().name(), neglect.isAlwaysEnabled()),
                    LinkedHashMap::new,
                    toList()))
            .values()
            .stream()
            .sorted(Comparator.comparing(this::sparesTheStarving))
            .map(this::advice)
            .toList();
    advice.stream().limit(MOST_TRANSITIONS).forEach(lines::add);
    if (advice.size() > MOST_TRANSITIONS) {
      lines.add("And " + (advice.size() - MOST_TRANSITIONS) + " more are enabled and never taken.");
    }
    return lines;
  }

  private List<String> starving() {
    Map<String, List<Integer>> byFate =
        loop.starving().stream().collect(groupingBy(this::fate, LinkedHashMap::new, toList()));
    List<String> lines = new ArrayList<>();
    byFate.forEach(
        (fate, processes) ->
            lines.add(
                "It is false for "
                    + name(processes)
                    + (processes.size() == 1 ? ", which starves" : ", which starve")
                    + fate
                    + "."));
    return lines;
  }

  /** The state that a process keeps through the loop, if it does. */
  private String fate(int process) {
    List<Map<String, String>> states =
        run.moves().stream()
            .skip(loop.start())
            .map(move -> requireNonNull(move.after()).processes().get(process))
            .distinct()
            .toList();
    return states.size() == 1 ? " as " + names.describe(process, states.get(0)) : "";
  }

  private boolean sparesTheStarving(List<Loop.Neglect> alike) {
    return alike.stream().noneMatch(neglect -> loop.starving().contains(neglect.process()));
  }

  private String advice(List<Loop.Neglect> alike) {
    Loop.Neglect first = alike.get(0);
    return first.method().name()
        + (first.isAlwaysEnabled() ? " stays enabled" : " is enabled again and again")
        + (first.process() == Layout.PROTOCOL
            ? ""
            : " for " + name(alike.stream().map(Loop.Neglect::process).toList()))
        + (first.isWeaklyFair() ? " and never taken, which @Fair allows." : " and is never taken.")
        + " If it must be, mark it "
        + (first.isAlwaysEnabled() ? "@Fair" : "@Fair(strong = true)")
        + " ("
        + first.method().site()
        + ").";
  }

  private String name(List<Integer> processes) {
    return processes.stream()
        .collect(groupingBy(process -> names.sortOf(process).name(), LinkedHashMap::new, toList()))
        .values()
        .stream()
        .map(names::name)
        .collect(joining(" and "));
  }
}
