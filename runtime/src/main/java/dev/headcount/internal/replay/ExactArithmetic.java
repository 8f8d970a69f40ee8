package dev.headcount.internal.replay;

import java.math.BigInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Arithmetic that stops where an int or a long would overflow. A proof is about mathematical
 * integers, so it can be held only against runs that get through this. The methods are public for
 * rewritten code.
 */
public final class ExactArithmetic {
  /** A result does not fit its type. */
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

  public static long add(long left, long right) {
    long sum = left + right;
    return checked(sum, ((left ^ sum) & (right ^ sum)) >= 0);
  }

  public static int subtract(int left, int right) {
    return exact((long) left - right);
  }

  public static long subtract(long left, long right) {
    long difference = left - right;
    return checked(difference, ((left ^ right) & (left ^ difference)) >= 0);
  }

  public static int multiply(int left, int right) {
    return exact((long) left * right);
  }

  public static long multiply(long left, long right) {
    long product = left * right;
    return checked(product, Math.multiplyHigh(left, right) == product >> (Long.SIZE - 1));
  }

  public static long multiply(long left, int right) {
    return multiply(left, (long) right);
  }

  public static int divide(int left, int right) {
    return exact((long) left / right);
  }

  public static long divide(long left, long right) {
    return right == -1 ? negate(left) : left / right;
  }

  public static int floorDiv(int left, int right) {
    return exact(Math.floorDiv((long) left, right));
  }

  public static long floorDiv(long left, long right) {
    return right == -1 ? negate(left) : Math.floorDiv(left, right);
  }

  public static long floorDiv(long left, int right) {
    return floorDiv(left, (long) right);
  }

  public static int negate(int value) {
    return exact(-(long) value);
  }

  public static long negate(long value) {
    return checked(-value, value != Long.MIN_VALUE);
  }

  public static int abs(int value) {
    return exact(Math.abs((long) value));
  }

  public static long abs(long value) {
    return value < 0 ? negate(value) : value;
  }

  public static int toInt(long value) {
    return exact(value);
  }

  public static int toInt(Long value) {
    return exact(value);
  }

  public static int sum(IntStream values) {
    return exact(values.asLongStream().sum());
  }

  /** Only the total counts, since the order of a set must not. */
  public static long sum(LongStream values) {
    BigInteger sum = values.mapToObj(BigInteger::valueOf).reduce(BigInteger.ZERO, BigInteger::add);
    return checked(sum.longValue(), sum.bitLength() < Long.SIZE);
  }

  private static int exact(long result) {
    return (int) checked(result, result == (int) result);
  }

  /**
   * A class's initialization or a hash code may wrap on purpose. If the model read the result, it
   * would not compile.
   */
  private static long checked(long result, boolean fits) {
    if (!fits
        && StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .map(StackWalker.StackFrame::getMethodName)
                        .noneMatch(name -> name.equals("<clinit>") || name.equals("hashCode")))) {
      throw new Overflow();
    }
    return result;
  }
}
