package dev.headcount.internal.replay;

import java.util.function.Predicate;

/**
 * Keeps a search to states with small numbers, as a state constraint does in TLC. Terms and tickets
 * that only grow would otherwise fill every level with states that differ in little else.
 */
final class Ceiling implements Predicate<Visit> {
  private final int room;
  private long base;
  private boolean wasHit;

  /** No number may be further from zero than those of the first states, by more than the room. */
  Ceiling(int room) {
    this.room = room;
  }

  /** Whether to go on from a state. The first states must come first. */
  @Override
  public boolean test(Visit visit) {
    long largest = visit.layout().largestNumber(visit.state());
    base = visit.steps() == 0 ? Math.max(base, largest) : base;
    boolean isBelow = largest - base <= room;
    wasHit |= !isBelow;
    return isBelow;
  }

  boolean wasHit() {
    return wasHit;
  }
}
