package dev.headcount.internal.replay;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.Counting;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run that was played on the model's own bytecode. Only {@link #play} makes one. */
public final class Replay {
  private final Run run;
  private final List<int[]> states;
  private final boolean reachesGoal;
  private final @Nullable AssertionError failure;

  private Replay(
      Run run, List<int[]> states, boolean reachesGoal, @Nullable AssertionError failure) {
    this.run = run;
    this.states = states;
    this.reachesGoal = reachesGoal;
    this.failure = failure;
  }

  /**
   * Plays a run, and evaluates its property at the end.
   *
   * @throws ReplayMismatch with the step at which the run does not fit the model
   */
  public static Replay play(Bytecode code, Run run) {
    Specification spec = code.spec();
    List<Run.Move> played = new ArrayList<>();
    List<int[]> states = new ArrayList<>();
    String where = "its start";
    try {
      Property property =
          spec.properties().stream()
              .filter(known -> known.name().equals(run.property()))
              .findFirst()
              .orElseThrow(() -> new ReplayMismatch("there is no property " + run.property()));
      Choices choices = new Choices(run.moves().get(0).choices());
      Machine machine = start(code, run, choices, work -> {});
      Machine.Outcome outcome = Machine.Outcome.DONE;
      for (int step = 0; step <= run.steps(); step++) {
        Run.Move move = run.moves().get(step);
        if (step > 0) {
          where = "step " + step + " (" + move.transition() + ")";
          Transition transition =
              spec.transitions().stream()
                  .filter(known -> known.name().equals(move.transition()))
                  .findFirst()
                  .orElseThrow(() -> new ReplayMismatch("there is no such transition"));
          choices = new Choices(move.choices());
          outcome = machine.step(transition, move.arguments(), choices);
        }
        if (outcome == Machine.Outcome.BLOCKED) {
          throw new ReplayMismatch(choices.whyBlocked());
        }
        if (outcome == Machine.Outcome.ASSERTION_FAILED
            && (step < run.steps() || property.kind() != Property.Kind.ASSERTIONS)) {
          throw new ReplayMismatch("an assert fails");
        }
        states.add(machine.state());
        Run.State after = machine.describe(states.get(step));
        // The saved state after a failed assert is the one before it, which a mended model rightly
        // leaves.
        if (move.after() != null
            && !(step == run.steps() && property.kind() == Property.Kind.ASSERTIONS)) {
          compare(move.after(), after);
        }
        played.add(new Run.Move(move.transition(), move.arguments(), choices.made, after));
      }
      where = "its end";
      boolean reachesGoal =
          property.kind() == Property.Kind.ASSERTIONS
              ? outcome == Machine.Outcome.ASSERTION_FAILED
              : machine.evaluate(property, states) == (property.kind() == Property.Kind.REACHABLE);
      return new Replay(
          new Run(run.model(), run.property(), run.groups(), run.parameters(), played),
          states,
          reachesGoal,
          machine.failure().orElse(null));
    } catch (ReplayMismatch e) {
      throw new ReplayMismatch(
          "The run does not fit " + spec.simpleName() + " at " + where + ": " + e.getMessage(), e);
    }
  }

  /** A machine in a run's first state. */
  static Machine start(Bytecode code, Run run, IntConsumer meter) {
    return start(code, run, new Choices(run.moves().get(0).choices()), meter);
  }

  private static Machine start(Bytecode code, Run run, Choices choices, IntConsumer meter) {
    Specification spec = code.spec();
    List<String> groups = spec.roles().stream().map(Role::name).toList();
    if (!groups.equals(List.copyOf(run.groups().keySet()))) {
      throw new ReplayMismatch("the groups are " + groups + ", not " + run.groups().keySet());
    }
    for (Field parameter : spec.fields(Field.Kind.PARAMETER)) {
      Integer value = run.parameters().get(parameter.name());
      if (value == null || value < parameter.variable().min()) {
        throw new ReplayMismatch(
            "the parameter "
                + parameter.name()
                + (value == null ? " has no value" : " cannot be " + value));
      }
    }
    Machine machine =
        Machine.start(code, run.groups(), run.parameters(), choices, meter)
            .orElseThrow(() -> new ReplayMismatch(choices.whyBlocked()));
    machine
        .failingInitial()
        .ifPresent(
            name -> {
              throw new ReplayMismatch("the @Initial " + name + " is false");
            });
    return machine;
  }

  private static void compare(Run.State saved, Run.State actual) {
    compare(saved.shared(), actual.shared(), "");
    for (int i = 0; i < Math.min(saved.processes().size(), actual.processes().size()); i++) {
      compare(saved.processes().get(i), actual.processes().get(i), " of process " + (i + 1));
    }
  }

  private static void compare(Map<String, String> saved, Map<String, String> actual, String owner) {
    actual.forEach(
        (field, value) -> {
          if (!saved.getOrDefault(field, value).equals(value)) {
            throw new ReplayMismatch(
                field + owner + " is now " + value + ", but was " + saved.get(field));
          }
        });
  }

  /** The run, with the text of each choice and the state after each step. */
  public Run run() {
    return run;
  }

  /**
   * Whether the property's method returned false at the end; for a {@code @Reachable}, true; for
   * the assertions, whether one failed.
   */
  public boolean reachesGoal() {
    return reachesGoal;
  }

  public Optional<AssertionError> failure() {
    return Optional.ofNullable(failure);
  }

  /**
   * The meaning of the specification's terms in the state after each step, history included. For
   * display: no verdict rests on it.
   */
  public List<Counting> meanings(Specification spec) {
    StateReader reader = new StateReader(spec, run.groups(), run.parameters());
    List<Counting> meanings = new ArrayList<>();
    Map<Term, Term> ghosts = reader.firstGhosts(states.get(0));
    for (int[] state : states) {
      meanings.add(reader.meaning(state, ghosts));
      ghosts = reader.nextGhosts(state, ghosts);
    }
    return meanings;
  }

  /** Hands each process its own choices, in order. */
  private static final class Choices implements Machine.Chooser {
    private static final int MOST_NAMED = 4_096;

    final Map<Integer, Deque<Run.Pick>> left = new HashMap<>();
    final List<Run.Pick> made = new ArrayList<>();
    @Nullable String trouble;

    Choices(List<Run.Pick> picks) {
      picks.forEach(
          pick -> left.computeIfAbsent(pick.process(), key -> new ArrayDeque<>()).add(pick));
    }

    @Override
    public OptionalInt choose(int process, int min, int max, IntFunction<String> show) {
      Run.Pick pick = left.getOrDefault(process, new ArrayDeque<>()).poll();
      if (pick == null) {
        trouble = "the model makes a choice that the run does not have";
        return OptionalInt.empty();
      }
      IntStream candidates =
          pick.shown().isEmpty() || (long) max - min > MOST_NAMED
              ? IntStream.of(pick.value())
              : IntStream.concat(IntStream.of(pick.value()), IntStream.rangeClosed(min, max));
      OptionalInt value =
          candidates
              .filter(
                  option ->
                      min <= option
                          && option <= max
                          && (pick.shown().isEmpty() || show.apply(option).equals(pick.shown())))
              .findFirst();
      value.ifPresentOrElse(
          option -> made.add(new Run.Pick(process, pick.label(), option, show.apply(option))),
          () ->
              trouble =
                  "the choice "
                      + pick.label()
                      + " cannot be "
                      + (pick.shown().isEmpty() ? pick.value() : pick.shown()));
      return value;
    }

    String whyBlocked() {
      return trouble != null ? trouble : "an assume is false";
    }
  }
}
