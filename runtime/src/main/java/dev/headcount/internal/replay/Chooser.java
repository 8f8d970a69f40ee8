package dev.headcount.internal.replay;

import java.util.OptionalLong;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Gives a {@link Machine} the arguments and the choices of one run of the user's code. */
interface Chooser {
  /** Who asks for an argument. */
  int ARGUMENT = -2;

  /**
   * A value in a range that is not empty, or nothing to abandon the step.
   *
   * @param process who asks: a process, {@link Layout#PROTOCOL} or {@link #ARGUMENT}
   * @param show the text of each value, or null if the values are the numbers themselves
   */
  OptionalLong choose(int process, long min, long max, @Nullable LongFunction<String> show);

  /**
   * Whether to try again, with other choices, a member's step that assumptions stopped so often.
   */
  default boolean retriesStep(int failures) {
    return false;
  }

  /** The value of a range that is nearest to zero. */
  static long centre(long min, long max) {
    return Math.min(Math.max(0, min), max);
  }

  /** Whether a range's ends are at most so far apart. */
  static boolean isWithin(long min, long max, long width) {
    return Long.compareUnsigned(max - min, width) <= 0;
  }
}
