package dev.headcount.internal.print;

/** A formula cannot be said in the language of models. The message says why. */
public final class Unwritable extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unwritable(String why) {
    super(why, null, false, false);
  }
}
