package dev.headcount;

import dev.headcount.internal.Execution;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

/**
 * Choices and assumptions for transitions and initializers, and history and future operators for
 * properties.
 */
public final class Model {
  private Model() {}

  /** If the condition is false, the whole transition cannot be taken this way and has no effect. */
  public static void assume(boolean condition) {
    if (!condition) {
      Execution.current().block();
    }
  }

  /** Either value. */
  public static boolean chooseBoolean() {
    return Execution.current().choose(List.of(false, true));
  }

  /** Any integer. */
  public static int chooseInt() {
    return chooseInt(Integer.MIN_VALUE, Integer.MAX_VALUE);
  }

  /** Any integer from min to max, both included. An empty range is {@code assume(false)}. */
  public static int chooseInt(int min, int max) {
    assume(min <= max);
    return Execution.current().chooseInt(min, max);
  }

  /** Any constant of an enum. */
  public static <E extends Enum<E>> E choose(Class<E> type) {
    List<E> constants = List.of(type.getEnumConstants());
    assume(!constants.isEmpty());
    return Execution.current().choose(constants);
  }

  /** Any of the values given. */
  @SafeVarargs
  public static <T> T choose(T first, T... others) {
    List<T> values = new ArrayList<>();
    values.add(first);
    for (T other : others) {
      values.add(other);
    }
    return Execution.current().choose(values);
  }

  /** Any member of a group, an actor included. None is {@code assume(false)}. */
  public static <P> P chooseFrom(Group<P> group) {
    return chooseFrom(group.filter(member -> true));
  }

  /** Any element of a set. None is {@code assume(false)}. */
  public static <T> T chooseFrom(Set<T> set) {
    assume(!set.isEmpty());
    return Execution.current().chooseFrom(set);
  }

  /** For properties: whether no transition can complete with a change to any annotated field. */
  public static boolean stuck() {
    return Execution.current().isStuck();
  }

  /** Whether the condition held in the first state. */
  public static boolean initially(BooleanSupplier condition) {
    return Execution.current().at(0, condition::getAsBoolean);
  }

  /** Whether the condition held in some state up to and including this one. */
  public static boolean once(BooleanSupplier condition) {
    Execution execution = Execution.current();
    for (int step = execution.now(); step >= 0; step--) {
      if (execution.at(step, condition::getAsBoolean)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the condition held one step ago; false in the first state. */
  public static boolean previously(BooleanSupplier condition) {
    Execution execution = Execution.current();
    return execution.now() > 0 && execution.at(execution.now() - 1, condition::getAsBoolean);
  }

  /** The value one step ago; the current value in the first state. */
  public static int previous(IntSupplier value) {
    Execution execution = Execution.current();
    return execution.at(Math.max(execution.now() - 1, 0), value::getAsInt);
  }

  /** The same for a {@code long}. */
  @SuppressWarnings(
      "overloads") // A lambda with no parameters is explicitly typed, so its result picks the
  // method.
  public static long previous(LongSupplier value) {
    Execution execution = Execution.current();
    return execution.at(Math.max(execution.now() - 1, 0), value::getAsLong);
  }

  /**
   * For {@link Liveness}: whether the condition holds in some state from this one on. It is
   * evaluated in all of them, so it must throw in none.
   */
  public static boolean eventually(BooleanSupplier condition) {
    return Execution.current().isEver(true, condition);
  }

  /** For {@link Liveness}: whether the condition holds in every state from this one on. */
  public static boolean always(BooleanSupplier condition) {
    return !Execution.current().isEver(false, condition);
  }

  /** For {@link Liveness}: whenever the cause holds, the effect holds then or later. */
  public static boolean leadsTo(BooleanSupplier cause, BooleanSupplier effect) {
    return always(() -> !cause.getAsBoolean() || eventually(effect));
  }
}
