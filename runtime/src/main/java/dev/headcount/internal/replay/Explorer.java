package dev.headcount.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.spec.Argument;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Transition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs a model's bytecode every way at fixed sizes and parameters. It shares nothing with the
 * elimination, so the tests hold the two against each other.
 */
public final class Explorer {
  private static final long MOST_IN_RANGE = 10_000;

  /** A way to a state. An {@code assert} that fails leaves the state as it was. */
  public static final class Successor {
    private final Run.Move move;
    private final int[] state;
    private final boolean failsAssertion;

    private Successor(Run.Move move, int[] state, boolean failsAssertion) {
      this.move = move;
      this.state = state;
      this.failsAssertion = failsAssertion;
    }

    public Run.Move move() {
      return move;
    }

    public int[] state() {
      return state;
    }

    public boolean failsAssertion() {
      return failsAssertion;
    }
  }

  private final Bytecode code;
  private final Map<String, Integer> sizes;
  private final Map<String, Integer> parameters;
  private final int window;
  private final Runnable onEachRun;
  private @Nullable Machine machine;
  private boolean windowed;

  /**
   * An explorer of one instance.
   *
   * @param window a choice among too many ints takes only those within this distance of the one
   *     nearest to zero
   * @param onEachRun called before each run of user code; it may throw to stop the exploration
   */
  public Explorer(
      Bytecode code,
      Map<String, Integer> sizes,
      Map<String, Integer> parameters,
      int window,
      Runnable onEachRun) {
    this.code = code;
    this.sizes = sizes;
    this.parameters = parameters;
    this.window = window;
    this.onEachRun = onEachRun;
  }

  /** Whether some choice was cut to the window. */
  public boolean wasWindowed() {
    return windowed;
  }

  /** The first states, each once. */
  public List<Successor> initialStates() {
    Map<String, Successor> found = new LinkedHashMap<>();
    Odometer choices = new Odometer();
    do {
      Machine.start(code, sizes, parameters, choices)
          .ifPresent(
              started -> {
                machine = started;
                if (started.failingInitial().isEmpty()) {
                  note(
                      found,
                      new Run.Move(Run.START, List.of(), List.copyOf(choices.made), null),
                      false);
                }
              });
    } while (choices.advance());
    return List.copyOf(found.values());
  }

  /** The machine that {@link #initialStates} made last, if its initializers can complete. */
  public Optional<Machine> machine() {
    return Optional.ofNullable(machine);
  }

  /** The results of one transition from a state, each once. */
  public List<Successor> successors(int[] state, Transition transition) {
    Machine running = requireNonNull(machine);
    Map<String, Successor> found = new LinkedHashMap<>();
    running.restore(state);
    for (List<String> arguments : argumentLists(running, transition)) {
      Odometer choices = new Odometer();
      do {
        Machine.Outcome outcome = running.step(transition, arguments, choices);
        if (outcome != Machine.Outcome.BLOCKED) {
          note(
              found,
              new Run.Move(transition.name(), arguments, List.copyOf(choices.made), null),
              outcome == Machine.Outcome.ASSERTION_FAILED);
          running.restore(state);
        }
      } while (choices.advance());
    }
    return List.copyOf(found.values());
  }

  private void note(Map<String, Successor> found, Run.Move move, boolean failsAssertion) {
    int[] state = requireNonNull(machine).state();
    found.putIfAbsent(
        failsAssertion + Arrays.toString(state), new Successor(move, state, failsAssertion));
  }

  private static List<List<String>> argumentLists(Machine machine, Transition transition) {
    List<List<String>> lists = List.of(List.of());
    for (Argument argument : transition.arguments()) {
      // Only processes are written as numbers, and they must differ.
      lists =
          lists.stream()
              .flatMap(
                  list ->
                      machine.options(argument).stream()
                          .filter(
                              option ->
                                  argument.actor() == Choice.NO_ACTOR || !list.contains(option))
                          .map(option -> Stream.concat(list.stream(), Stream.of(option)).toList()))
              .toList();
    }
    return lists;
  }

  /** Makes every sequence of choices in turn, by running the code again for each. */
  private final class Odometer implements Machine.Chooser {
    final List<Integer> values = new ArrayList<>();
    final List<Integer> limits = new ArrayList<>();
    final List<Run.Pick> made = new ArrayList<>();

    @Override
    public OptionalInt choose(int process, int min, int max, IntFunction<String> show) {
      if (made.size() == values.size()) {
        boolean tooMany = (long) max - min > MOST_IN_RANGE;
        long centre = Math.min(Math.max(0, min), max);
        windowed |= tooMany;
        values.add(tooMany ? (int) Math.max(min, centre - window) : min);
        limits.add(tooMany ? (int) Math.min(max, centre + window) : max);
      }
      int value = values.get(made.size());
      made.add(new Run.Pick(process, "choice", value, ""));
      return OptionalInt.of(value);
    }

    boolean advance() {
      onEachRun.run();
      made.clear();
      for (int last = values.size() - 1; last >= 0; last--) {
        if (values.get(last) < limits.get(last)) {
          values.set(last, values.get(last) + 1);
          return true;
        }
        values.remove(last);
        limits.remove(last);
      }
      return false;
    }
  }
}
