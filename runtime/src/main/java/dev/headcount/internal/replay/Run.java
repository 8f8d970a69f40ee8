package dev.headcount.internal.replay;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that is needed to run a model one way. It is also the saved form, so a change to it needs a
 * new format version.
 *
 * @param model the protocol's binary name
 * @param groups the size of each group; processes are numbered from 0 through the groups, in the
 *     model's order
 * @param moves the initializers, and then each step
 * @param loop for a lasso, how many of its last steps repeat for ever; with 0, it stays in its last
 *     state
 */
public record Run(
    String model,
    String property,
    Map<String, Integer> groups,
    Map<String, Long> parameters,
    List<Move> moves,
    @Nullable Integer loop) {
  /** A run that ends. */
  public Run(
      String model,
      String property,
      Map<String, Integer> groups,
      Map<String, Long> parameters,
      List<Move> moves) {
    this(model, property, groups, parameters, moves, null);
  }

  /** The name of the first move. */
  public static final String START = "start";

  /**
   * The name of a move that repeats the state, as only a lasso may. History counts it as a step.
   */
  public static final String STUTTER = "(stutter)";

  /**
   * One step.
   *
   * @param arguments an enum constant's name, a boolean, digits, or a process's number
   * @param after the state that it led to, once the run has been played
   */
  public record Move(
      String transition, List<String> arguments, List<Pick> choices, @Nullable State after) {}

  /**
   * One choice.
   *
   * @param process who makes it in a {@code forEach} step or an initializer, or -1 for the protocol
   * @param value the int, or the position among the values offered
   * @param shown the value as text, once the run has been played; it then counts for more than the
   *     position
   */
  public record Pick(int process, String label, long value, String shown) {
    /** The label of a choice whose purpose is not known. */
    public static final String UNLABELLED = "choice";

    /** The text of what is offered at a position, if it has no other. */
    static String option(long position) {
      return "option " + (position + 1);
    }
  }

  /** Every annotated field but the parameters, as the user writes its value. */
  public record State(Map<String, String> shared, List<Map<String, String>> processes) {}

  /** The same run, with other moves. */
  Run with(List<Move> others) {
    return new Run(model, property, groups, parameters, others, loop);
  }

  /** The same moves, of which so many last ones repeat for ever. */
  public Run withLoop(int steps) {
    return new Run(model, property, groups, parameters, moves, steps);
  }

  public int processes() {
    return groups.values().stream().mapToInt(Integer::intValue).sum();
  }

  public int steps() {
    return moves.size() - 1;
  }
}
