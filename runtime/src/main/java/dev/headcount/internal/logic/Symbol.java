package dev.headcount.internal.logic;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What makes a variable itself. Its label is only for printing: no two calls of {@link #fresh} give
 * the same symbol, so no name that a user picks can merge two variables.
 */
final class Symbol {
  /** What a term that is no variable has. */
  static final Symbol NONE = new Symbol(0, "", "");

  private static final AtomicLong SUPPLY = new AtomicLong();

  private final long serial;
  private final String stem;
  private final String copy;

  private Symbol(long serial, String stem, String copy) {
    this.serial = serial;
    this.stem = stem;
    this.copy = copy;
  }

  static Symbol fresh(String label) {
    return new Symbol(SUPPLY.incrementAndGet(), label, "");
  }

  /**
   * The copy with this mark, which is the same whenever it is asked for. A mark is no user's text.
   */
  Symbol copy(String mark) {
    return new Symbol(serial, stem, copy + mark);
  }

  /** The symbol of which this is a copy, or itself. */
  Symbol original() {
    return new Symbol(serial, stem, "");
  }

  /** The marks that lead from the original to this. */
  String marks() {
    return copy;
  }

  String label() {
    return copy.isEmpty() ? stem : stem + copy;
  }

  /** Older symbols come first. */
  static int compare(Symbol left, Symbol right) {
    int order = Long.compare(left.serial, right.serial);
    return order != 0 ? order : left.copy.compareTo(right.copy);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Symbol that && compare(this, that) == 0;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(serial) * 31 + copy.hashCode();
  }
}
