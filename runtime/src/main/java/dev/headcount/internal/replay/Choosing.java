package dev.headcount.internal.replay;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/** Makes the choices of one run of user code after another, and keeps those of the last. */
abstract class Choosing implements Machine.Chooser {
  final List<Run.Pick> made = new ArrayList<>();

  /** The next value, in a range that is not empty. */
  abstract int value(int min, int max);

  /** Gets ready for the next run, unless there is none. */
  abstract boolean advance();

  @Override
  public final OptionalInt choose(int process, int min, int max, IntFunction<String> show) {
    int value = value(min, max);
    made.add(new Run.Pick(process, "choice", value, ""));
    return OptionalInt.of(value);
  }

  /** The value of a range that is nearest to zero. */
  static long centre(int min, int max) {
    return Math.min(Math.max(0, min), max);
  }
}
