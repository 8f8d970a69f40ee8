package dev.headcount.internal.replay;

import java.util.Random;

/** Chooses at random, mostly near zero or at the ends of a range, where guards flip. */
final class RandomChoice extends Choosing {
  private static final int NEAR = 6;
  private static final int WIDEST_WITH_ENDS = 1 << 20;

  /** Otherwise a round would seldom get past the assumptions of all its members. */
  private static final int MOST_RETRIES = 6;

  private final Random random;

  private int madeBeforeStep;
  private int retries;

  RandomChoice(Random random) {
    this.random = random;
  }

  @Override
  int value(int min, int max) {
    if ((long) max - min < WIDEST_WITH_ENDS && random.nextInt(4) == 0) {
      return random.nextBoolean() ? min : max;
    }
    boolean isNarrow = (long) max - min <= 2 * NEAR;
    long low = isNarrow ? min : Math.max(min, centre(min, max) - NEAR / 3);
    long high = isNarrow ? max : Math.min(max, centre(min, max) + NEAR);
    return (int) (low + random.nextInt((int) (high - low + 1)));
  }

  @Override
  boolean advance() {
    made.clear();
    return true;
  }

  @Override
  public void beginStep() {
    madeBeforeStep = made.size();
    retries = 0;
  }

  @Override
  public boolean retriesStep() {
    if (made.size() == madeBeforeStep || ++retries > MOST_RETRIES) {
      return false;
    }
    made.subList(madeBeforeStep, made.size()).clear();

    return true;
  }
}
