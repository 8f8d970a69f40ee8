package dev.headcount.internal.prove.sampling;

import static dev.headcount.internal.logic.Logic.and;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Condition;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Takes the steps of a specification, at random or as a solver found them. One thread only. */
public final class Simulator {
  /** Where so many tries for each transition fail in a row, a walk drops its bias, or ends. */
  private static final int TRIES_FOR_EACH_ACTION = 12;

  /** One transition may be tried two to the power of this times as often as another. */
  private static final int MOST_BIAS = 6;

  private static final int TRIES_FOR_A_START = 150;
  private static final int TRIES_FOR_A_BREACH = 4;

  /** No step leads to a larger set, since such states are slow and tell little. */
  private static final int MOST_ROWS = 24;

  /** Nor to a larger number, so that sums of a few stay within a long. */
  private static final long LARGEST_NUMBER = 1L << 44;

  private final RelationalSpec spec;
  private final StateEvaluator evaluator;
  private final Dice dice;
  private final IdentityHashMap<Action, PreparedAction> prepared = new IdentityHashMap<>();
  private final List<PreparedAction> transitions;
  private final PreparedTerm initials;

  public Simulator(StateEvaluator evaluator) {
    this.spec = evaluator.storage.spec;
    this.evaluator = evaluator;
    this.dice = new Dice(spec);
    this.initials = evaluator.prepare(and(spec.initials().stream().map(Condition::term).toList()));
    List<Update> history = spec.ghosts().stream().map(Ghost::step).toList();
    spec.transitions()
        .forEach(
            action -> prepared.put(action, new PreparedAction(evaluator, dice, action, history)));
    this.transitions = spec.transitions().stream().map(this::prepared).toList();
    Stream.concat(spec.start().stream(), spec.breaches().stream())
        .forEach(
            action -> prepared.put(action, new PreparedAction(evaluator, dice, action, List.of())));
  }

  private PreparedAction prepared(Action action) {
    return requireNonNull(prepared.get(action));
  }

  int below(int bound) {
    return dice.random.nextInt(bound);
  }

  /** A first state, unless none is hit upon. */
  public Optional<State> start(World world) {
    for (int i = 0; i < TRIES_FOR_A_START && !spec.start().isEmpty(); i++) {
      PreparedAction start = prepared(spec.start().get(below(spec.start().size())));
      State blank = world.blank();
      load(blank, (parameter, none) -> dice.valueOf(parameter, blank));
      start.inputs.draw();
      if (start.isEnabled()) {
        State first = withHistory(start.take());
        if (initials.holds()) {
          return Optional.of(first);
        }
      }
    }
    return Optional.empty();
  }

  /** The first state that some parameters and inputs give. */
  public State start(World world, Action start, World.Valuation values) {
    load(world.blank(), values);
    prepared(start).inputs.set(values);
    return withHistory(prepared(start).take());
  }

  private void load(State blank, World.Valuation parameters) {
    for (Location field : spec.fields(Location.Kind.PARAMETER)) {
      int function = requireNonNull(evaluator.storage.denseIndex.get(field.variable()));
      blank.cells[blank.world.offsets[function]] = parameters.at(field.variable(), List.of());
    }
    evaluator.load(blank);
  }

  private State withHistory(State first) {
    evaluator.load(first);
    spec.ghosts()
        .forEach(
            ghost ->
                PreparedAction.apply(
                    evaluator, new Update(ghost.function(), ghost.initial(), List.of())));
    evaluator.load(first);
    return first;
  }

  /** The state after an action. The evaluator is left in the state before, with the inputs. */
  public State step(State before, Action action, World.Valuation inputs) {
    evaluator.load(before);
    prepared(action).inputs.set(inputs);
    return prepared(action).take();
  }

  /** Whether a few tries find an {@code assert} that fails in the evaluator's state. */
  public boolean findsBreach() {
    for (Action action : spec.breaches()) {
      PreparedAction breach = prepared(action);
      for (int i = 0; i < TRIES_FOR_A_BREACH; i++) {
        breach.inputs.draw();
        if (breach.isEnabled()) {
          return true;
        }
      }
    }
    return false;
  }

  /**
   * Walks at random. Each walk favours some transitions, and most leave some out, so that rare
   * orders of events come up (swarm testing, after Groce and others).
   *
   * @return the steps taken
   */
  int walk(State from, int steps, Consumer<State> visitor) {
    int[] ends = weights(below(3));
    boolean hasAll = false;
    State at = from;
    int taken = 0;
    for (int failures = 0; taken < steps && ends.length > 0; failures++) {
      if (failures > TRIES_FOR_EACH_ACTION * ends.length || ends[ends.length - 1] == 0) {
        if (hasAll) {
          break;
        }
        Arrays.setAll(ends, i -> i + 1);
        hasAll = true;
        failures = 0;
      }
      State next = attempt(transitions.get(firstAbove(ends, below(ends[ends.length - 1]))), at);
      if (!next.isLike(at) && !isTooLarge(next)) {
        at = next;
        visitor.accept(at);
        taken++;
        failures = 0;
      }
    }
    return taken;
  }

  /** The state after one try at an action, or the same state. */
  private State attempt(PreparedAction action, State from) {
    evaluator.load(from);
    try {
      action.inputs.draw();
      return action.isEnabled() ? action.take() : from;
    } catch (ArithmeticException e) {
      // A sample need not have every step.
      return from;
    }
  }

  /**
   * The running totals of a weight for each transition, of which about so many eighths are zero.
   */
  private int[] weights(int leftOut) {
    int[] ends = new int[transitions.size()];
    for (int i = 0; i < ends.length; i++) {
      ends[i] = (i == 0 ? 0 : ends[i - 1]) + (below(8) < leftOut ? 0 : 1 << below(MOST_BIAS));
    }
    return ends;
  }

  private static int firstAbove(int[] ascending, int value) {
    int low = 0;
    for (int high = ascending.length - 1; low < high; ) {
      int middle = (low + high) / 2;
      if (ascending[middle] > value) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  private static boolean isTooLarge(State state) {
    for (int table = 0; table < state.tables.length; table++) {
      if (state.tables[table].length > Math.max(MOST_ROWS, state.world.keys[table].length)) {
        return true;
      }
      for (long[] row : state.tables[table]) {
        if (hasLargeNumber(row)) {
          return true;
        }
      }
    }
    return hasLargeNumber(state.cells);
  }

  private static boolean hasLargeNumber(long[] values) {
    for (long value : values) {
      if (value > LARGEST_NUMBER || value < -LARGEST_NUMBER) {
        return true;
      }
    }
    return false;
  }
}
