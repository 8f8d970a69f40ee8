package dev.headcount.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Changes;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.Visit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One step of a run, or several alike steps in a row, as table rows: who chose what, and what
 * changed.
 */
final class FoldedStep {
  /**
   * What some processes did.
   *
   * @param actor the parameter that they were, or empty for the others
   */
  private record Part(String actor, String group, String choices, String changes) {}

  /** Longer ones get a row of their own, or they would push every change far to the right. */
  private static final int WIDEST_CHOICES = 30;

  private final RelationalSpec spec;
  private final ProcessNames names;
  private final List<Visit> states;
  private final int first;
  private int last;
  private final String call;
  private final String choices;
  private final Map<Integer, String> actors = new LinkedHashMap<>();

  /** The choices of each process that is an actor, makes a choice, or changes in the first step. */
  private final Map<Integer, String> involved = new LinkedHashMap<>();

  private Map<Part, Set<Integer>> parts;
  private boolean hasOtherActors;
  private boolean accumulates;

  /** The states are those after each move of the run. */
  FoldedStep(ProcessNames names, Run run, List<Visit> states, int step) {
    this.spec = states.get(0).layout().spec();
    this.names = names;
    this.states = states;
    this.first = step;
    this.last = step;
    Run.Move move = run.moves().get(step);
    Optional<Action> transition =
        spec.transitions().stream()
            .filter(known -> known.name().equals(move.transition()))
            .findFirst();
    StringJoiner arguments = new StringJoiner(", ", "(", ")").setEmptyValue("");
    for (int i = 0; i < move.arguments().size(); i++) {
      Action.Parameter parameter = transition.orElseThrow().parameters().get(i);
      if (parameter.isActor()) {
        actors.put(Integer.valueOf(move.arguments().get(i)), parameter.name());
      } else {
        arguments.add(parameter.name() + "=" + move.arguments().get(i));
      }
    }
    this.call = transition.map(known -> known.site().member()).orElse(Run.STUTTER) + arguments;
    Map<Integer, List<Run.Pick>> picks =
        move.choices().stream().collect(Collectors.groupingBy(Run.Pick::process));
    Set<Integer> processes = new LinkedHashSet<>(actors.keySet());
    IntStream.range(0, run.processes()).forEach(processes::add);
    for (int process : processes) {
      String own = choices(picks.getOrDefault(process, List.of()), List.of(process));
      if (actors.containsKey(process) || !own.isEmpty() || !changes(process).text().isEmpty()) {
        involved.put(process, own);
      }
    }
    this.choices =
        choices(
            picks.getOrDefault(Layout.PROTOCOL, List.of()),
            Stream.concat(Stream.of(Layout.PROTOCOL), actors.keySet().stream()).toList());
    this.parts = parts();
  }

  private Changes changes(int owner) {
    return new Changes(states.get(first - 1), states.get(last), owner);
  }

  private List<Object> effect(int owner) {
    return new Changes(states.get(first - 1), states.get(first), owner).effect();
  }

  private Map<Part, Set<Integer>> parts() {
    Map<Part, Set<Integer>> all = new LinkedHashMap<>();
    involved.forEach(
        (process, own) ->
            all.computeIfAbsent(
                    new Part(
                        actors.getOrDefault(process, ""),
                        names.sortOf(process).name(),
                        own,
                        changes(process).text()),
                    key -> new TreeSet<>())
                .add(process));
    return all;
  }

  /**
   * A choice that went straight into a field shows as that field's change, so it is not repeated.
   */
  private String choices(List<Run.Pick> picks, List<Integer> owners) {
    return picks.stream()
        .filter(
            pick ->
                owners.stream().noneMatch(owner -> changes(owner).sets(pick.label(), pick.shown())))
        .map(this::text)
        .collect(joining(" "));
  }

  /** A field's value is computed from the choice, and need not be it. */
  private String text(Run.Pick pick) {
    if (pick.label().equals(Run.Pick.UNLABELLED)) {
      return "(chose " + pick.shown() + ")";
    }
    return spec.locations().stream().anyMatch(field -> field.name().equals(pick.label()))
        ? "(chose " + pick.shown() + " for " + pick.label() + ")"
        : pick.label() + "=" + pick.shown();
  }

  /**
   * Takes in the next step if it is this one again, with the same effect on the shared variables:
   * by any actors with the same changes, or by the same processes with the same effect on them.
   */
  boolean absorb(FoldedStep next) {
    if (!call.equals(next.call)
        || !choices.equals(next.choices)
        || !effect(Layout.PROTOCOL).equals(next.effect(Layout.PROTOCOL))) {
      return false;
    }
    if (!accumulates
        && parts.keySet().equals(next.parts.keySet())
        && parts.keySet().stream()
            .allMatch(
                part ->
                    !part.actor().isEmpty()
                        || Objects.equals(parts.get(part), next.parts.get(part)))) {
      last = next.last;
      hasOtherActors |= !actors.equals(next.actors);
      next.parts.forEach((part, processes) -> requireNonNull(parts.get(part)).addAll(processes));
      return true;
    }
    if (!hasOtherActors
        && actors.equals(next.actors)
        && involved.equals(next.involved)
        && involved.keySet().stream()
            .allMatch(process -> effect(process).equals(next.effect(process)))) {
      last = next.last;
      accumulates = true;
      parts = parts();
      return true;
    }
    return false;
  }

  /** Adds the rows. The note stands where nothing changed. */
  void write(Table table, String unchanged) {
    List<String[]> rows = new ArrayList<>();
    boolean namesActors = parts.size() > 1;
    parts.forEach(
        (part, processes) -> {
          String own = rows.isEmpty() ? (choices + " " + part.choices()).strip() : part.choices();
          rows.add(
              new String[] {
                "",
                names.name(processes)
                    + (namesActors
                            && !part.actor().isEmpty()
                            && !part.actor().equalsIgnoreCase(spec.sort(part.group()).process())
                        ? " as " + part.actor()
                        : ""),
                own,
                part.changes().isEmpty() ? unchanged : part.changes()
              });
        });
    String shared = changes(Layout.PROTOCOL).text();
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
    for (String[] row : rows) {
      if (row[2].length() <= WIDEST_CHOICES) {
        table.add(row);
      } else {
        table.add(row[0], row[1], row[2]);
        table.add("", "", "", row[3]);
      }
    }
  }
}
