package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.iff;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.tree.Tree;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;

/** Java's binary operators, on mathematical integers. */
public final class Operators {
  private static final long LARGEST_LONG = 1L << 60;

  private Operators() {}

  public static Value apply(Tree.Kind operator, Value leftValue, Value rightValue) {
    boolean isLong =
        isLong(leftValue) || (isLong(rightValue) && !operator.name().endsWith("SHIFT"));
    Term left = leftValue.term();
    Term right = rightValue.term();
    return checked(
        switch (operator) {
          case PLUS -> plus(left, right);
          case MINUS -> minus(left, right);
          case MULTIPLY -> product(left, right);
          case DIVIDE -> Arithmetic.truncatedDiv(left, divisor(right));
          case REMAINDER ->
              minus(left, times(divisor(right), Arithmetic.truncatedDiv(left, divisor(right))));
          case LESS_THAN -> Arithmetic.greater(right, left);
          case GREATER_THAN -> Arithmetic.greater(left, right);
          case LESS_THAN_EQUAL -> atMost(left, right);
          case GREATER_THAN_EQUAL -> atLeast(left, right);
          default ->
              left.isBoolean()
                  ? logical(operator, left, right)
                  : bitwise(operator, left, right, isLong);
        },
        isLong);
  }

  public static boolean isLong(Value value) {
    return value instanceof Value.Scalar scalar && scalar.isLong();
  }

  /** The result of some arithmetic, unless it is a constant that overflows. */
  public static Value checked(Term term, boolean isLong) {
    if (term.isLiteral()
        && (isLong
            ? term.value() < -LARGEST_LONG || term.value() > LARGEST_LONG
            : term.value() != (int) term.value())) {
      throw new Refusal(
          Tag.OVERFLOW,
          (isLong
                  ? "This is too near the end of long"
                  : "This is " + term + ", which overflows an int on the JVM")
              + ", and overflow is not modelled. Use smaller constants.");
    }
    return new Value.Scalar(term, isLong && !term.isBoolean());
  }

  private static Term product(Term left, Term right) {
    if (!left.isLiteral() && !right.isLiteral()) {
      throw new Refusal(
          Tag.NON_LINEAR,
          "Both factors are unknown, and no solver can decide such products. Multiply by a"
              + " constant, as in 3 * t, or split the cases with if.");
    }
    return left.isLiteral() ? times(left.value(), right) : times(right.value(), left);
  }

  /** The value of a divisor, which must be a constant other than zero. */
  public static long divisor(Term term) {
    if (!term.isLiteral()) {
      throw new Refusal(
          Tag.NON_LINEAR,
          "The divisor is unknown, and no solver can decide such quotients. Divide by a constant,"
              + " or compare products with constants: 3 * a > 2 * b.");
    }
    if (term == ZERO) {
      throw new Refusal(
          Tag.DIVISION_BY_ZERO,
          "This divides by zero, which throws on the JVM. Divide by another constant.");
    }
    return term.value();
  }

  private static Term logical(Tree.Kind operator, Term left, Term right) {
    return operator == Tree.Kind.AND
        ? and(left, right)
        : operator == Tree.Kind.OR ? or(left, right) : not(iff(left, right));
  }

  private static Term bitwise(Tree.Kind operator, Term left, Term right, boolean isLong) {
    if (!left.isLiteral() || !right.isLiteral()) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "Bit operations on unknown ints are not modelled. Use *, Math.floorDiv or Math.floorMod"
              + " with a constant, or one boolean for each bit.");
    }
    long one = left.value();
    long other = right.value();
    return number(
        switch (operator) {
          case AND -> one & other;
          case OR -> one | other;
          case XOR -> one ^ other;
          case LEFT_SHIFT -> isLong ? one << other : (int) one << (int) other;
          case RIGHT_SHIFT -> isLong ? one >> other : (int) one >> (int) other;
          case UNSIGNED_RIGHT_SHIFT -> isLong ? one >>> other : (int) one >>> (int) other;
          default -> throw new IllegalArgumentException(operator.name());
        });
  }
}
