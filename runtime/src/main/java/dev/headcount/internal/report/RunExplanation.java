package dev.headcount.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.spec.Definition;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Counting;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A replayed run in the user's own names: a headline, the steps with only what changed, and the
 * value of each part of the property.
 */
public final class RunExplanation {
  private static final int MOST_PARTS = 24;
  private static final int WIDEST_PART = 120;

  private RunExplanation() {}

  public static String of(Specification spec, Replay replay) {
    Run run = replay.run();
    Property property = spec.property(run.property());
    ProcessNames names = new ProcessNames(spec, run);
    boolean isReachable = property.kind() == Property.Kind.REACHABLE;
    String verdict =
        replay.reachesGoal()
            ? (isReachable ? "is reached" : "is violated")
            : (isReachable ? "is no longer reached" : "is no longer violated");
    String site =
        failingLine(replay)
            .map(frame -> frame.getFileName() + ":" + frame.getLineNumber())
            .orElse(property.site().toString());
    String when =
        run.steps() == 0
            ? "at the start"
            : "after " + run.steps() + (run.steps() == 1 ? " step" : " steps");
    Table parts = parts(spec, property, replay);
    return spec.simpleName()
        + "."
        + property.name()
        + " "
        + verdict
        + " with "
        + names.census()
        + ", "
        + when
        + " ("
        + site
        + ")\n\n"
        + steps(spec, names, replay)
        + (parts.isEmpty() ? "" : "\n\n" + parts);
  }

  /** The frame of the {@code assert} that ended a run. */
  static Optional<StackTraceElement> failingLine(Replay replay) {
    return replay.failure().flatMap(error -> Arrays.stream(error.getStackTrace()).findFirst());
  }

  private static Table steps(Specification spec, ProcessNames names, Replay replay) {
    Run run = replay.run();
    Table table = new Table();
    Run.State first = requireNonNull(run.moves().get(0).after());
    List<List<String>> start = new ArrayList<>();
    if (!run.parameters().isEmpty()) {
      start.add(List.of("parameters", assignments(run.parameters())));
    }
    if (!first.shared().isEmpty()) {
      start.add(List.of("shared", assignments(first.shared())));
    }
    IntStream.range(0, run.processes())
        .boxed()
        .collect(
            Collectors.groupingBy(
                process ->
                    List.of(
                        names.roleOf(process).name(),
                        names.describe(process, first.processes().get(process))),
                LinkedHashMap::new,
                Collectors.toList()))
        .forEach(
            (state, processes) ->
                start.add(
                    List.of(
                        names.name(processes),
                        (processes.size() == 1 ? "" : processes.size() + " × ") + state.get(1))));
    for (int i = 0; i < start.size(); i++) {
      table.add(i == 0 ? "start" : "", start.get(i).get(0), start.get(i).get(1));
    }
    if (start.isEmpty()) {
      table.add("start");
    }
    Deque<FoldedStep> foldedSteps = new ArrayDeque<>();
    for (int step = 1; step <= run.steps(); step++) {
      FoldedStep next = new FoldedStep(spec, names, run, step);
      boolean failsAssert = step == run.steps() && replay.failure().isPresent();
      if (foldedSteps.isEmpty() || failsAssert || !foldedSteps.getLast().absorb(next)) {
        foldedSteps.add(next);
      }
    }
    foldedSteps.forEach(
        folded ->
            folded.write(
                table,
                folded == foldedSteps.getLast() && replay.failure().isPresent()
                    ? "an assert fails"
                    : "no change"));
    return table;
  }

  private static String assignments(Map<String, ?> values) {
    return values.entrySet().stream().map(Object::toString).collect(joining(" "));
  }

  private static Table parts(Specification spec, Property property, Replay replay) {
    Table table = new Table();
    replay.failure().ifPresent(error -> table.add(error.toString()));
    List<Counting> meanings = property.parts().isEmpty() ? List.of() : replay.meanings(spec);
    for (Definition part :
        property.parts().subList(0, Math.min(MOST_PARTS, property.parts().size()))) {
      String text =
          part.name().length() <= WIDEST_PART
              ? part.name()
              : part.name().substring(0, WIDEST_PART - 3) + "...";
      table.add(text, meanings.get(meanings.size() - 1).of(part.term()).toString());
    }
    if (property.parts().size() > MOST_PARTS) {
      table.add("and " + (property.parts().size() - MOST_PARTS) + " more parts");
    }
    return table;
  }
}
