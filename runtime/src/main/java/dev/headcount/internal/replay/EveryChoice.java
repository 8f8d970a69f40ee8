package dev.headcount.internal.replay;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Makes every sequence of choices in turn, as an odometer does. */
final class EveryChoice implements Chooser {
  private final Window window;
  private long[] values = new long[4];
  private long[] limits = new long[4];
  private int size;
  private int next;
  boolean wasWindowed;

  EveryChoice(Window window) {
    this.window = window;
  }

  @Override
  public OptionalLong choose(int process, long min, long max, @Nullable LongFunction<String> show) {
    if (next == size) {
      if (size == values.length) {
        values = Arrays.copyOf(values, 2 * size);
        limits = Arrays.copyOf(limits, 2 * size);
      }
      boolean isWhole = show != null || Chooser.isWithin(min, max, window.widest());
      long centre = Chooser.centre(min, max);
      values[size] = isWhole ? min : Math.max(min, centre - window.below());
      limits[size] = isWhole ? max : Math.min(max, centre + window.above());
      wasWindowed |= values[size] != min || limits[size] != max;
      size++;
    }
    return OptionalLong.of(values[next++]);
  }

  /** Gets ready to make the same choices again. */
  void rewind() {
    next = 0;
  }

  /** Gets ready for the next run, unless there is none. */
  boolean advance() {
    next = 0;
    for (; size > 0; size--) {
      if (values[size - 1] < limits[size - 1]) {
        values[size - 1]++;
        return true;
      }
    }
    return false;
  }
}
