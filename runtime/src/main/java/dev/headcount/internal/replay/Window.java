package dev.headcount.internal.replay;

/**
 * What is tried of a choice among too many numbers: those near the one that is nearest to zero.
 *
 * @param widest a range whose ends are at most so far apart is tried whole
 */
public record Window(int below, int above, int widest) {
  private static final int WIDEST = 10_000;

  /** So far to either side. */
  public static Window of(int distance) {
    return new Window(distance, distance, WIDEST);
  }
}
