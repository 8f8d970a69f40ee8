package dev.headcount.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.replay.Run;
import dev.headcount.internal.spec.Argument;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.Instance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One step of a run, or several alike steps in a row, as table rows: who chose what, and what
 * changed.
 */
final class FoldedStep {
  /**
   * What some processes did.
   *
   * @param actor the parameter that they were, or empty for those that a round moved
   */
  private record Change(String actor, String role, String choices, String changes) {}

  private final Specification spec;
  private final ProcessNames names;
  private final Run run;
  private final int first;
  private int last;
  private final String call;
  private final String choices;
  private final Map<Change, Set<Integer>> changesBy = new LinkedHashMap<>();

  FoldedStep(Specification spec, ProcessNames names, Run run, int step) {
    this.spec = spec;
    this.names = names;
    this.run = run;
    this.first = step;
    this.last = step;
    Run.Move move = run.moves().get(step);
    Transition transition =
        spec.transitions().stream()
            .filter(known -> known.name().equals(move.transition()))
            .findFirst()
            .orElseThrow();
    Map<Integer, String> actors = new LinkedHashMap<>();
    StringJoiner arguments = new StringJoiner(", ", "(", ")").setEmptyValue("");
    for (int i = 0; i < move.arguments().size(); i++) {
      Argument argument = transition.arguments().get(i);
      if (argument.actor() == Choice.NO_ACTOR) {
        arguments.add(argument.name() + "=" + move.arguments().get(i));
      } else {
        actors.put(Integer.valueOf(move.arguments().get(i)), argument.name());
      }
    }
    this.call = transition.site().member() + arguments;
    Map<Integer, List<Run.Pick>> picks =
        move.choices().stream().collect(Collectors.groupingBy(Run.Pick::process));
    Set<Integer> processes = new LinkedHashSet<>(actors.keySet());
    IntStream.range(0, run.processes()).forEach(processes::add);
    List<String> allChanges = new ArrayList<>(List.of(sharedChanges()));
    for (int process : processes) {
      String changes =
          changes(state(step - 1).processes().get(process), state(step).processes().get(process));
      String own = choices(picks.getOrDefault(process, List.of()), List.of(changes));
      if (actors.containsKey(process)) {
        allChanges.add(changes);
      }
      if (actors.containsKey(process) || !changes.isEmpty() || !own.isEmpty()) {
        changesBy
            .computeIfAbsent(
                new Change(
                    actors.getOrDefault(process, ""), names.roleOf(process).name(), own, changes),
                key -> new TreeSet<>())
            .add(process);
      }
    }
    this.choices = choices(picks.getOrDefault(Instance.PROTOCOL, List.of()), allChanges);
  }

  private Run.State state(int step) {
    return requireNonNull(run.moves().get(step).after());
  }

  private String sharedChanges() {
    return changes(state(first - 1).shared(), state(last).shared());
  }

  private static String changes(Map<String, String> before, Map<String, String> after) {
    return after.keySet().stream()
        .filter(field -> !Objects.equals(after.get(field), before.get(field)))
        .map(field -> field + " " + before.get(field) + " → " + after.get(field))
        .collect(joining(", "));
  }

  /**
   * A choice that went straight into a field shows as that field's change, so it is not repeated.
   */
  private static String choices(List<Run.Pick> picks, List<String> changes) {
    return picks.stream()
        .filter(
            pick ->
                changes.stream()
                    .flatMap(text -> Arrays.stream(text.split(", ", -1)))
                    .noneMatch(
                        change ->
                            change.startsWith(pick.label() + " ")
                                && change.endsWith("→ " + pick.shown())))
        .map(pick -> pick.label() + "=" + pick.shown())
        .collect(joining(" "));
  }

  /**
   * Takes in the next step if it is this one again, by any actors, and with the same effect on the
   * shared variables.
   */
  boolean absorb(FoldedStep next) {
    boolean isAlike =
        call.equals(next.call)
            && choices.equals(next.choices)
            && changesBy.keySet().equals(next.changesBy.keySet())
            && effect(first).equals(effect(next.first))
            && changesBy.keySet().stream()
                .allMatch(
                    change ->
                        !change.actor().isEmpty()
                            || Objects.equals(changesBy.get(change), next.changesBy.get(change)));
    if (isAlike) {
      last = next.last;
      next.changesBy.forEach(
          (change, processes) -> requireNonNull(changesBy.get(change)).addAll(processes));
    }
    return isAlike;
  }

  /** What a step adds to each shared int, and what it makes of the other shared variables. */
  private List<Object> effect(int step) {
    return spec.fields(Field.Kind.SHARED).stream()
        .<Object>map(
            field -> {
              String after = requireNonNull(state(step).shared().get(field.name()));
              return field.isFinite()
                  ? after
                  : Long.parseLong(after)
                      - Long.parseLong(requireNonNull(state(step - 1).shared().get(field.name())));
            })
        .toList();
  }

  /** Adds the rows. The note stands where nothing changed. */
  void write(Table table, String unchanged) {
    List<String[]> rows = new ArrayList<>();
    boolean namesActors = changesBy.size() > 1;
    changesBy.forEach(
        (change, processes) -> {
          String own =
              rows.isEmpty() ? (choices + " " + change.choices()).strip() : change.choices();
          rows.add(
              new String[] {
                "",
                names.name(processes)
                    + (namesActors
                            && !change.actor().isEmpty()
                            && !change.actor().equalsIgnoreCase(spec.role(change.role()).process())
                        ? " as " + change.actor()
                        : ""),
                own,
                change.changes().isEmpty() ? unchanged : change.changes()
              });
        });
    String shared = sharedChanges();
    if (!shared.isEmpty() || rows.isEmpty()) {
      rows.add(
          new String[] {
            "",
            shared.isEmpty() ? "" : "shared",
            rows.isEmpty() ? choices : "",
            shared.isEmpty() ? unchanged : shared
          });
    }
    rows.get(0)[0] =
        first == last
            ? first + " " + call
            : first + "-" + last + " " + call + " ×" + (last - first + 1);
    rows.forEach(table::add);
  }
}
