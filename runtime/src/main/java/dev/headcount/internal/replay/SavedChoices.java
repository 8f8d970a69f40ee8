package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Action;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Hands a machine the arguments of a saved move, and each process its own choices, in order. */
final class SavedChoices implements Chooser {
  private final List<Action.Parameter> parameters;
  private final List<String> arguments;
  private final Map<Integer, Deque<Run.Pick>> left = new HashMap<>();
  private final List<Run.Pick> made = new ArrayList<>();
  private int given;
  private @Nullable String trouble;

  SavedChoices(Run.Move move, List<Action.Parameter> parameters) {
    this.parameters = parameters;
    this.arguments = move.arguments();
    if (arguments.size() != parameters.size()) {
      throw new ReplayMismatch(
          "it takes " + parameters.size() + " arguments, not " + arguments.size());
    }
    Set<String> actors = new HashSet<>();
    for (int i = 0; i < arguments.size(); i++) {
      if (parameters.get(i).isActor() && !actors.add(arguments.get(i))) {
        throw new ReplayMismatch("its processes are not distinct");
      }
    }
    move.choices()
        .forEach(pick -> left.computeIfAbsent(pick.process(), key -> new ArrayDeque<>()).add(pick));
  }

  @Override
  public OptionalLong choose(int process, long min, long max, @Nullable LongFunction<String> show) {
    if (process == ARGUMENT) {
      return argument(min, max, show);
    }
    Run.Pick pick = left.getOrDefault(process, new ArrayDeque<>()).poll();
    if (pick == null) {
      trouble = "the model makes a choice that the run does not have";
      return OptionalLong.empty();
    }
    LongFunction<String> text = show == null ? String::valueOf : show;
    // Format 1 knew only the position of a process, a long or a record.
    boolean isAtItsPosition =
        min <= pick.value()
            && pick.value() <= max
            && List.of("", text.apply(pick.value()), Run.Pick.option(pick.value()))
                .contains(pick.shown());
    OptionalLong value =
        isAtItsPosition ? OptionalLong.of(pick.value()) : find(pick.shown(), min, max, show);
    value.ifPresentOrElse(
        option -> made.add(new Run.Pick(process, pick.label(), option, text.apply(option))),
        () ->
            trouble =
                "the choice "
                    + pick.label()
                    + " cannot be "
                    + (pick.shown().isEmpty() ? pick.value() : pick.shown()));
    return value;
  }

  private OptionalLong argument(long min, long max, @Nullable LongFunction<String> show) {
    OptionalLong value = find(arguments.get(given), min, max, show);
    if (value.isEmpty()) {
      throw new ReplayMismatch(whyNotGiven());
    }
    given++;
    return value;
  }

  private String whyNotGiven() {
    return parameters.get(given).name() + " cannot be " + arguments.get(given);
  }

  /** The value in a range that has a text. */
  static OptionalLong find(String text, long min, long max, @Nullable LongFunction<String> show) {
    if (show != null) {
      return LongStream.rangeClosed(min, max)
          .filter(option -> show.apply(option).equals(text))
          .findFirst();
    }
    try {
      long value = Long.parseLong(text);
      return min <= value && value <= max ? OptionalLong.of(value) : OptionalLong.empty();
    } catch (NumberFormatException e) {
      return OptionalLong.empty();
    }
  }

  /** The choices that were asked for, with their texts. */
  List<Run.Pick> made() {
    return made;
  }

  /** Why the initializers did not complete. They run before any argument is asked for. */
  String whyNotStarted() {
    return trouble != null ? trouble : "an assume is false";
  }

  String whyBlocked() {
    return given < arguments.size() ? whyNotGiven() : whyNotStarted();
  }
}
