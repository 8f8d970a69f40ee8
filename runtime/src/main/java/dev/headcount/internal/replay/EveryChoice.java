package dev.headcount.internal.replay;

import java.util.ArrayList;
import java.util.List;

/** Makes every sequence of choices in turn, as an odometer does. */
final class EveryChoice extends Choosing {
  private static final long MOST_IN_RANGE = 10_000;

  private final int window;
  private final List<Integer> values = new ArrayList<>();
  private final List<Integer> limits = new ArrayList<>();
  boolean wasWindowed;

  /** A choice among too many ints takes only those within the window of the one nearest to zero. */
  EveryChoice(int window) {
    this.window = window;
  }

  @Override
  int value(int min, int max) {
    if (made.size() == values.size()) {
      boolean tooMany = (long) max - min > MOST_IN_RANGE;
      wasWindowed |= tooMany;
      values.add(tooMany ? (int) Math.max(min, centre(min, max) - window) : min);
      limits.add(tooMany ? (int) Math.min(max, centre(min, max) + window) : max);
    }
    return values.get(made.size());
  }

  @Override
  boolean advance() {
    made.clear();
    for (int last = values.size() - 1; last >= 0; last--) {
      if (values.get(last) < limits.get(last)) {
        values.set(last, values.get(last) + 1);
        return true;
      }
      values.remove(last);
      limits.remove(last);
    }
    return false;
  }
}
