package dev.headcount.internal.replay;

import java.util.OptionalLong;
import java.util.Random;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Chooses at random, mostly near zero or at the ends of a range, where guards flip. */
final class RandomChoice implements Chooser {
  private static final int NEAR = 6;
  private static final int WIDEST_WITH_ENDS = 1 << 20;

  /** Otherwise a round would seldom get past the assumptions of all its members. */
  private static final int MOST_RETRIES = 6;

  private final Random random;

  RandomChoice(Random random) {
    this.random = random;
  }

  @Override
  public OptionalLong choose(int process, long min, long max, @Nullable LongFunction<String> show) {
    if (Chooser.isWithin(min, max, WIDEST_WITH_ENDS - 1) && random.nextInt(4) == 0) {
      return OptionalLong.of(random.nextBoolean() ? min : max);
    }
    boolean isWhole = show != null || Chooser.isWithin(min, max, 2 * NEAR);
    long low = isWhole ? min : Math.max(min, Chooser.centre(min, max) - NEAR / 3);
    long high = isWhole ? max : Math.min(max, Chooser.centre(min, max) + NEAR);
    return OptionalLong.of(low + random.nextInt((int) (high - low + 1)));
  }

  @Override
  public boolean retriesStep(int failures) {
    return failures <= MOST_RETRIES;
  }
}
