package dev.headcount.internal.replay;

/**
 * Arithmetic that stops where an int would overflow. A proof is about mathematical integers, so it
 * can be held only against runs that get through this. The methods are public for rewritten code.
 */
public final class ExactArithmetic {
  /** A result does not fit an int. */
  static final class Overflow extends RuntimeException {
    private static final long serialVersionUID = 1;

    Overflow() {
      super(null, null, false, false);
    }
  }

  private ExactArithmetic() {}

  public static int add(int left, int right) {
    return exact((long) left + right);
  }

  public static int subtract(int left, int right) {
    return exact((long) left - right);
  }

  public static int multiply(int left, int right) {
    return exact((long) left * right);
  }

  public static int divide(int left, int right) {
    return exact((long) left / right);
  }

  public static int floorDiv(int left, int right) {
    return exact(Math.floorDiv((long) left, right));
  }

  public static int negate(int value) {
    return exact(-(long) value);
  }

  public static int abs(int value) {
    return exact(Math.abs((long) value));
  }

  /**
   * A class's initialization may wrap on purpose. If the model read the result, it would not
   * compile.
   */
  private static int exact(long result) {
    if (result != (int) result
        && StackWalker.getInstance()
            .walk(frames -> frames.noneMatch(frame -> frame.getMethodName().equals("<clinit>")))) {
      throw new Overflow();
    }
    return (int) result;
  }
}
