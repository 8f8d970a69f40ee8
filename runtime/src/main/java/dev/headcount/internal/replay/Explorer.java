package dev.headcount.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.spec.Argument;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.Instance;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a model's bytecode at fixed sizes and parameters, every way or at random. It shares nothing
 * with the elimination, so the two can be held against each other.
 */
public final class Explorer {
  /** The model's code threw, or does not fit its specification. */
  public static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure(String where, ReplayMismatch cause) {
      super("in " + where + ", " + cause.getMessage(), cause);
    }
  }

  private final Bytecode code;
  private final Dimensions dimensions;
  private final int window;
  private final int mostRuns;
  private final IntConsumer meter;
  private final int costOfRun;
  private final Random random;
  private @Nullable Machine machine;
  private boolean isWindowed;
  private boolean isCut;

  /**
   * An explorer of one instance that tries every choice.
   *
   * @param window a choice among too many ints takes only those within this distance of the one
   *     nearest to zero
   * @param meter told of the work as it is done, in units of one test of one process; it may throw
   *     to stop the exploration
   */
  public Explorer(Bytecode code, Dimensions dimensions, int window, IntConsumer meter) {
    this(code, dimensions, window, Integer.MAX_VALUE, new Random(0), meter);
  }

  /**
   * One that gives a transition so many runs in order, and if there are more, as many at random.
   */
  Explorer(
      Bytecode code,
      Dimensions dimensions,
      int window,
      int mostRuns,
      Random random,
      IntConsumer meter) {
    this.code = code;
    this.dimensions = dimensions;
    this.window = window;
    this.mostRuns = mostRuns;
    this.random = random;
    this.meter = meter;
    this.costOfRun = 4 * (1 + dimensions.processes());
  }

  Specification spec() {
    return code.spec();
  }

  Dimensions dimensions() {
    return dimensions;
  }

  /** Whether some choice was cut to the window. */
  public boolean wasWindowed() {
    return isWindowed;
  }

  /** Whether every choice was tried so far. */
  boolean wasExhaustive() {
    return !isWindowed && !isCut;
  }

  /** The machine that was made last, if the initializers can complete. */
  public Optional<Machine> machine() {
    return Optional.ofNullable(machine);
  }

  /** The first states, each once. */
  public List<Visit> initialStates() {
    Map<IntBuffer, Visit> found = new LinkedHashMap<>();
    if (!tryAll(choices -> start(choices).ifPresent(visit -> note(found, visit)), mostRuns)) {
      for (int run = 0; run < mostRuns; run++) {
        randomStart().ifPresent(visit -> note(found, visit));
      }
    }
    return List.copyOf(found.values());
  }

  /** Any state as a first one, whether or not it can be reached. */
  public Visit at(int[] state) {
    return new Visit(
        dimensions, null, new Run.Move(Run.START, List.of(), List.of(), null), state, false);
  }

  /** The results of one method from a state, each once. */
  public List<Visit> successors(Visit from, Transition method) {
    Map<IntBuffer, Visit> found = new LinkedHashMap<>();
    Map<IntBuffer, Visit> failed = new LinkedHashMap<>();
    Consumer<Visit> keep = visit -> note(visit.failsAssertion() ? failed : found, visit);
    if (!tryAll(choices -> step(from, method, choices).ifPresent(keep), mostRuns)) {
      for (int run = 0; run < mostRuns; run++) {
        randomStep(from, method).ifPresent(keep);
      }
    }
    List<Visit> all = new ArrayList<>(found.values());
    all.addAll(failed.values());
    return all;
  }

  private static void note(Map<IntBuffer, Visit> found, Visit visit) {
    found.putIfAbsent(IntBuffer.wrap(visit.state()), visit);
  }

  /** Whether so many runs were enough for all choices. */
  private boolean tryAll(Consumer<Choosing> run, int most) {
    EveryChoice choices = new EveryChoice(window);
    boolean hasMore = true;
    for (int runs = 0; hasMore && runs < most; runs++) {
      run.accept(choices);
      hasMore = choices.advance();
    }
    isWindowed |= choices.wasWindowed;
    isCut |= hasMore;
    return !hasMore;
  }

  Optional<Visit> randomStart() {
    return start(new RandomChoice(random));
  }

  Optional<Visit> randomStep(Visit from, Transition method) {
    return step(from, method, new RandomChoice(random));
  }

  /** The first state of a run that was found in another way. */
  Visit startOf(Run run) {
    try {
      machine = Replay.start(code, run, meter);
      return new Visit(dimensions, null, run.moves().get(0), machine.state(), false);
    } catch (ReplayMismatch e) {
      throw failure("the initializers", e);
    }
  }

  private Optional<Visit> start(Choosing choices) {
    meter.accept(costOfRun);
    try {
      Optional<Machine> started =
          Machine.start(code, dimensions.sizes(), dimensions.parameters(), choices, meter);
      started.ifPresent(made -> machine = made);
      return started
          .filter(made -> made.failingInitial().isEmpty())
          .map(
              made ->
                  new Visit(
                      dimensions,
                      null,
                      new Run.Move(Run.START, List.of(), List.copyOf(choices.made), null),
                      made.state(),
                      false));
    } catch (ExactArithmetic.Overflow e) {
      return Optional.empty();
    } catch (ReplayMismatch e) {
      throw failure("the initializers", e);
    }
  }

  /** The arguments are the first choices, though a run lists them apart. */
  private Optional<Visit> step(Visit from, Transition method, Choosing choices) {
    meter.accept(costOfRun);
    Machine running = requireNonNull(machine);
    List<String> arguments = new ArrayList<>();
    Set<String> actors = new HashSet<>();
    try {
      for (Argument argument : method.arguments()) {
        List<String> options = running.options(argument);
        if (options.isEmpty()) {
          return Optional.empty();
        }
        String option =
            options.get(
                choices
                    .choose(Instance.PROTOCOL, 0, options.size() - 1, options::get)
                    .orElseThrow());
        if (argument.actor() != Choice.NO_ACTOR && !actors.add(option)) {
          return Optional.empty();
        }
        arguments.add(option);
      }
      running.restore(from.state());
      Machine.Outcome outcome = running.step(method, arguments, choices);
      if (outcome != Machine.Outcome.DONE && outcome != Machine.Outcome.ASSERTION_FAILED) {
        return Optional.empty();
      }
      List<Run.Pick> picks =
          List.copyOf(choices.made.subList(arguments.size(), choices.made.size()));
      return Optional.of(
          new Visit(
              dimensions,
              from,
              new Run.Move(method.name(), arguments, picks, null),
              running.state(),
              outcome == Machine.Outcome.ASSERTION_FAILED));
    } catch (ReplayMismatch e) {
      throw failure(method.name() + " (" + method.site() + ")", e);
    }
  }

  /**
   * The properties whose goals a visit reaches, by their own methods. One that overflows reaches
   * none.
   */
  List<Property> goalsReached(Visit visit, Collection<Property> properties) {
    Machine running = requireNonNull(machine);
    running.restore(visit.state());
    List<int[]> past = visit.states();
    List<Property> reached = new ArrayList<>();
    for (Property property : properties) {
      meter.accept(costOfRun);
      try {
        if (running.evaluate(property, past) == (property.kind() == Property.Kind.REACHABLE)) {
          reached.add(property);
        }
      } catch (ExactArithmetic.Overflow e) {
        running.restore(visit.state());
      } catch (ReplayMismatch e) {
        throw failure(property.name() + " (" + property.site() + ")", e);
      }
    }
    return reached;
  }

  private Failure failure(String where, ReplayMismatch cause) {
    return new Failure(
        where + (dimensions.toString().isEmpty() ? "" : " with " + dimensions), cause);
  }
}
