package dev.headcount.internal;

import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The hook through which the runtime executes a model: it makes the choices and owns the processes.
 */
public abstract class Execution {
  private static final ThreadLocal<@Nullable Execution> CURRENT = new ThreadLocal<>();

  /** The execution that is running a model on this thread. */
  public static Execution current() {
    Execution execution = CURRENT.get();
    if (execution == null) {
      throw new IllegalStateException(
          "A Headcount model cannot run on its own, because nothing would make its choices."
              + " Run its generated SafetyTest, or replay a saved run with Checker.replay.");
    }
    return execution;
  }

  /** Runs model code with this as the current execution. */
  protected final <T> T within(Supplier<T> code) {
    Execution outer = CURRENT.get();
    CURRENT.set(this);
    try {
      return code.get();
    } finally {
      if (outer == null) {
        CURRENT.remove();
      } else {
        CURRENT.set(outer);
      }
    }
  }

  /** Notes how the members of a group are made. */
  public abstract void declare(Object group, Supplier<?> factory);

  /** The members of a declared group. */
  public abstract List<?> members(Object group);

  /** Lets every member take the step at once. */
  public abstract void forEach(Object group, Consumer<Object> step);

  /** Abandons the transition that is running. It does not return. */
  public abstract void block();

  /** An int in a range that is not empty. */
  public abstract int chooseInt(int min, int max);

  /** One of the values, of which there is at least one. */
  public abstract <T> T choose(List<T> values);

  /** One of the elements, of which there is at least one. */
  public abstract <T> T chooseFrom(Set<T> elements);

  /** Whether no transition can complete with a change, in the state that the model sees. */
  public abstract boolean isStuck();

  /** The number of steps that led to the state that the model sees. */
  public abstract int now();

  /** Evaluates an expression in the state after so many steps. */
  public abstract <T> T at(int step, Supplier<T> expression);

  /**
   * Whether a condition has a value in some state from the present on. It is evaluated in each of
   * them.
   */
  public abstract boolean isEver(boolean value, BooleanSupplier condition);
}
