package dev.headcount.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.relational.Action;
import dev.headcount.internal.spec.Property;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs a model's bytecode at fixed sizes and parameters, every way or at random. It shares nothing
 * with the elimination, so the two can be held against each other.
 */
public final class Explorer {
  /** The model's code cannot be run, or does not fit its specification. */
  public static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    Failure(String where, ReplayMismatch cause) {
      super("in " + where + ", " + cause.getMessage(), cause);
    }
  }

  private static final int EVERY_RUN = Integer.MAX_VALUE;

  private final Bytecode code;
  private final Layout layout;
  private final Function<String, Window> windows;
  private final int mostRuns;
  private final IntConsumer meter;
  private final int costOfRun;
  private final Random random;
  private @Nullable Machine machine;
  private @Nullable TermEvaluator evaluator;
  private boolean isWindowed;
  private boolean isCut;
  private long overflows;
  private boolean checksInitials = true;

  /**
   * An explorer of one instance that tries every choice.
   *
   * @param window a choice among too many ints takes only those within this distance of the one
   *     nearest to zero
   * @param meter told of the work as it is done, in units of one test of one process; it may throw
   *     to stop the exploration
   */
  public Explorer(Bytecode code, Dimensions dimensions, int window, IntConsumer meter) {
    this(code, dimensions, method -> Window.of(window), meter);
  }

  /** One with a window for each transition's name, and one for {@link Run#START}. */
  public Explorer(
      Bytecode code, Dimensions dimensions, Function<String, Window> windows, IntConsumer meter) {
    this(code, dimensions, windows, EVERY_RUN, new Random(0), meter);
  }

  /**
   * One that gives a transition so many runs in order, and if there are more, as many at random.
   */
  Explorer(
      Bytecode code,
      Dimensions dimensions,
      Function<String, Window> windows,
      int mostRuns,
      Random random,
      IntConsumer meter) {
    this.code = code;
    this.layout = new Layout(code.spec(), dimensions);
    this.windows = windows;
    this.mostRuns = mostRuns;
    this.random = random;
    this.meter = meter;
    this.costOfRun = 4 * (1 + dimensions.processes());
  }

  List<Action> methods() {
    return code.methods();
  }

  public Layout layout() {
    return layout;
  }

  Dimensions dimensions() {
    return layout.dimensions();
  }

  TermEvaluator evaluator() {
    evaluator = evaluator == null ? new TermEvaluator(code.spec()) : evaluator;
    return evaluator;
  }

  /** Whether some choice was cut to the window. */
  public boolean wasWindowed() {
    return isWindowed;
  }

  /** Whether every choice was tried so far. */
  boolean wasExhaustive() {
    return !isWindowed && !isCut;
  }

  /** Whether some run was left out because it overflows. */
  boolean sawOverflow() {
    return overflows > 0;
  }

  /** The machine that was made last, if the initializers can complete. */
  public Optional<Machine> machine() {
    return Optional.ofNullable(machine);
  }

  /** Does some exploring. The thread is tied to a machine once, which is slow, and not each run. */
  public void inOneGo(Runnable exploring) {
    if (machine == null) {
      exploring.run();
    } else {
      machine.whileCurrent(exploring);
    }
  }

  /** The first states, each once. */
  public List<Visit> initialStates() {
    return new Attempts(null, null, true).all();
  }

  /** Any state as a first one, whether or not it can be reached. */
  public Visit at(int[] state) {
    return new Visit(layout, null, null, List.of(), state, false);
  }

  /** The results of one method from a state, each once. */
  public List<Visit> successors(Visit from, Action method) {
    return new Attempts(from, method, true).all();
  }

  /** The runs of a method from a state, or with neither, those of the initializers. */
  public Attempts attempts(@Nullable Visit from, @Nullable Action method) {
    return new Attempts(from, method, mostRuns != EVERY_RUN);
  }

  /** From now on, a first state need not pass the boolean {@code @Initial}s. */
  public void ignoreInitials() {
    checksInitials = false;
  }

  /** Some runs, taken one at a time. One that the meter stops is taken again. */
  public final class Attempts {
    private final @Nullable Visit from;
    private final @Nullable Action method;
    private final EveryChoice inOrder;
    private final @Nullable Set<List<Object>> found;
    private long runs;
    private boolean hasNext = true;
    private boolean isPartial;

    private Attempts(@Nullable Visit from, @Nullable Action method, boolean dropsRepeats) {
      this.from = from;
      this.method = method;
      this.inOrder = new EveryChoice(windows.apply(method == null ? Run.START : method.name()));
      this.found = dropsRepeats ? new HashSet<>() : null;
    }

    public boolean hasNext() {
      return hasNext;
    }

    /** Whether some of the runs so far overflowed, or had a choice cut to the window. */
    public boolean isPartial() {
      return isPartial;
    }

    /** Where the next run leads, if anywhere. */
    public @Nullable Visit next() {
      long before = overflows;
      boolean isInOrder = mostRuns == EVERY_RUN || runs < mostRuns;
      inOrder.rewind();
      Chooser choices = isInOrder ? inOrder : new RandomChoice(random);
      Visit visit = from == null || method == null ? start(choices) : step(from, method, choices);
      runs++;
      hasNext = isInOrder ? inOrder.advance() : runs < 2L * mostRuns;
      isWindowed |= inOrder.wasWindowed;
      isCut |= !isInOrder;
      isPartial |= inOrder.wasWindowed || !isInOrder || overflows > before;
      return visit == null
              || found == null
              || found.add(List.of(IntBuffer.wrap(visit.state()), visit.failsAssertion()))
          ? visit
          : null;
    }

    private List<Visit> all() {
      List<Visit> all = new ArrayList<>();
      while (hasNext) {
        Optional.ofNullable(next()).ifPresent(all::add);
      }
      return all;
    }
  }

  Optional<Visit> randomStart() {
    return Optional.ofNullable(start(new RandomChoice(random)));
  }

  Optional<Visit> randomStep(Visit from, Action method) {
    return Optional.ofNullable(step(from, method, new RandomChoice(random)));
  }

  /** Takes the step that led to a visit again, with the same choices, from another state. */
  Optional<Visit> repeat(Visit step, Visit from) {
    Action method =
        methods().stream()
            .filter(known -> known.name().equals(step.transition()))
            .findFirst()
            .orElseThrow();
    Run.Move move = step.move();
    return Optional.ofNullable(step(from, method, new SavedChoices(move, method.parameters())))
        .filter(next -> !next.failsAssertion());
  }

  /** The first state of a run that was found in another way. */
  Visit startOf(Run run) {
    try {
      machine = Replay.start(code, layout, run, meter);
      return new Visit(layout, null, null, machine.made(), machine.state(), false);
    } catch (ReplayMismatch e) {
      throw failure("the initializers", e);
    }
  }

  private @Nullable Visit start(Chooser choices) {
    meter.accept(costOfRun);
    try {
      Machine started = Machine.start(code, layout, choices, meter).orElse(null);
      if (started == null) {
        return null;
      }
      machine = started;
      return !checksInitials || started.failingInitial().isEmpty()
          ? new Visit(layout, null, null, started.made(), started.state(), false)
          : null;
    } catch (ExactArithmetic.Overflow e) {
      overflows++;
      return null;
    } catch (ReplayMismatch e) {
      throw failure("the initializers", e);
    }
  }

  private @Nullable Visit step(Visit from, Action method, Chooser choices) {
    meter.accept(costOfRun + layout.entryCount(from.state()));
    Machine running = requireNonNull(machine);
    try {
      Machine.Outcome outcome = running.step(from.state(), method, choices);
      overflows += outcome == Machine.Outcome.OVERFLOWED ? 1 : 0;
      return switch (outcome) {
        case DONE -> new Visit(layout, from, method, running.made(), running.state(), false);
        case FAILED -> new Visit(layout, from, method, running.made(), from.state(), true);
        case BLOCKED, OVERFLOWED -> null;
      };
    } catch (ReplayMismatch e) {
      throw failure(method.name() + " (" + method.site() + ")", e);
    }
  }

  /** Whether a visit reaches a property's goal, by its own method. One that overflows does not. */
  boolean reachesGoal(Visit visit, Property property) {
    meter.accept(costOfRun + layout.entryCount(visit.state()));
    try {
      return Replay.reachesGoal(requireNonNull(machine), visit, property, this::evaluator);
    } catch (ExactArithmetic.Overflow e) {
      overflows++;
      return false;
    } catch (ReplayMismatch e) {
      throw failure(property.name() + " (" + property.site() + ")", e);
    }
  }

  /**
   * What the method of a liveness property says of a lasso, fair or not. It says nothing if it
   * overflows, or rests on a {@code stuck()} that could not be settled.
   */
  public Optional<Boolean> holdsOn(Property property, Visit end, int loop) {
    Machine running = requireNonNull(machine);
    try {
      return Optional.of(running.evaluate(property, end.states(), loop))
          .filter(result -> !running.isUnsure());
    } catch (ExactArithmetic.Overflow e) {
      return Optional.empty();
    } catch (ReplayMismatch e) {
      throw failure(property.name() + " (" + property.site() + ")", e);
    }
  }

  private Failure failure(String where, ReplayMismatch cause) {
    String dimensions = dimensions().toString();
    return new Failure(where + (dimensions.isEmpty() ? "" : " with " + dimensions), cause);
  }
}
