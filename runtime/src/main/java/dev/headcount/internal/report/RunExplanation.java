package dev.headcount.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Loop;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Definition;
import dev.headcount.internal.spec.Property;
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
 * value of each part of the property. A lasso has its loop set apart, and a {@link
 * LoopExplanation}.
 */
public final class RunExplanation {
  private static final int MOST_PARTS = 24;
  private static final int WIDEST_PART = 120;

  private RunExplanation() {}

  public static String of(Replay replay) {
    RelationalSpec spec = replay.spec();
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
    String head =
        spec.simpleName()
            + "."
            + property.name()
            + " "
            + verdict
            + " with "
            + names.census()
            + ", "
            + replay.loop().map(RunExplanation::when).orElse(after(run.steps()))
            + " ("
            + site
            + ")\n\n"
            + steps(names, replay);
    if (replay.loop().isPresent()) {
      String cause = LoopExplanation.of(replay, replay.loop().get(), names);
      return head + (cause.isEmpty() ? "" : "\n\n" + cause);
    }
    Table culprit = Culprit.of(replay);
    Table parts = parts(property, replay, culprit);
    return head
        + (parts.isEmpty() ? "" : "\n\n" + parts)
        + (culprit.isEmpty() ? "" : "\n\n" + culprit);
  }

  private static String when(Loop loop) {
    return (loop.steps() == 0
            ? "in a run that stops "
            : "in a loop of " + count(loop.steps()) + " that begins ")
        + after(loop.start());
  }

  private static String after(int steps) {
    return steps == 0 ? "at the start" : "after " + count(steps);
  }

  private static String count(int steps) {
    return steps + (steps == 1 ? " step" : " steps");
  }

  /** The line of the user's code at which an {@code assert} failed, or something was thrown. */
  static Optional<StackTraceElement> failingLine(Replay replay) {
    return replay.failure().stream()
        .flatMap(thrown -> Arrays.stream(thrown.getStackTrace()))
        .filter(frame -> !frame.getClassName().matches("(java|jdk)\\..*|dev\\.headcount\\.[A-Z].*"))
        .findFirst();
  }

  private static Table steps(ProcessNames names, Replay replay) {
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
                        names.sortOf(process).name(),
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
    int stem = replay.loop().map(Loop::start).orElse(run.steps());
    addSteps(table, names, replay, 1, stem);
    if (replay.loop().isPresent()) {
      table.add(
          stem == run.steps() ? "then no more steps, for ever" : "then again and again, for ever:");
      addSteps(table, names, replay, stem + 1, run.steps());
    }
    return table;
  }

  private static void addSteps(
      Table table, ProcessNames names, Replay replay, int first, int last) {
    Run run = replay.run();
    Deque<FoldedStep> foldedSteps = new ArrayDeque<>();
    List<Visit> states = replay.end().path();
    for (int step = first; step <= last; step++) {
      FoldedStep next = new FoldedStep(names, run, states, step);
      boolean failsAssert = states.get(step).failsAssertion();
      if (foldedSteps.isEmpty() || failsAssert || !foldedSteps.getLast().absorb(next)) {
        foldedSteps.add(next);
      }
    }
    foldedSteps.forEach(
        folded ->
            folded.write(
                table,
                folded == foldedSteps.getLast() && replay.end().failsAssertion()
                    ? failure(replay.failure().orElseThrow())
                    : "no change"));
  }

  private static String failure(Throwable thrown) {
    return thrown instanceof AssertionError
        ? "an assert fails"
        : "throws " + thrown.getClass().getSimpleName();
  }

  private static String assignments(Map<String, ?> values) {
    return values.entrySet().stream().map(Object::toString).collect(joining(" "));
  }

  /** Without those that the culprit shows. A method that threw has no values to show. */
  private static Table parts(Property property, Replay replay, Table culprit) {
    Table table = new Table();
    if (replay.failure().isPresent()) {
      table.add(replay.failure().get().toString());
      return table;
    }
    TermEvaluator evaluator = new TermEvaluator(replay.spec());
    boolean isShown = false;
    for (Definition part :
        property.parts().subList(0, Math.min(MOST_PARTS, property.parts().size()))) {
      String text =
          part.name().length() <= WIDEST_PART
              ? part.name()
              : part.name().substring(0, WIDEST_PART - 3) + "...";
      // The operands of a comparison are indented below it.
      isShown = text.startsWith(" ") ? isShown : culprit.hasRow(text);
      if (isShown) {
        continue;
      }
      table.add(text, value(part.term(), evaluator, replay.end()));
    }
    if (property.parts().size() > MOST_PARTS) {
      table.add("and " + (property.parts().size() - MOST_PARTS) + " more parts");
    }
    return table;
  }

  private static String value(Term term, TermEvaluator evaluator, Visit state) {
    try {
      long value = evaluator.load(state).value(term);
      return term.sort() == Term.Sort.PROCESS
          ? state.layout().text().process(value)
          : term.constant(value).toString();
    } catch (ArithmeticException e) {
      return "too large for a long";
    }
  }
}
