package dev.headcount.internal.lower;

/** Something has no exact form in the fragment that counters can take. */
final class Misfit extends RuntimeException {
  private static final long serialVersionUID = 1;

  Misfit() {
    super(null, null, false, false);
  }
}
