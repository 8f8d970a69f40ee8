package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.iff;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import com.sun.source.tree.Tree;
import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import java.util.stream.Stream;

/** Java's binary operators, on mathematical integers. */
public final class Operators {
  private Operators() {}

  public static Value apply(Tree.Kind operator, Value leftValue, Value rightValue) {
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
              left.isBoolean() ? logical(operator, left, right) : bitwise(operator, left, right);
        });
  }

  /** The meaning of {@code ==}. */
  public static Term same(Value left, Value right, boolean byReference) {
    if (left instanceof Value.Absent || right instanceof Value.Absent) {
      throw (left instanceof Value.Absent ? left : right).unusable();
    }
    if (left instanceof Value.Either either) {
      return ite(
          either.condition(),
          same(either.then(), right, byReference),
          same(either.otherwise(), right, byReference));
    }
    if (right instanceof Value.Either) {
      return same(right, left, byReference);
    }
    if (left instanceof Value.Scalar one
        && right instanceof Value.Scalar other
        && one.term().isBoolean() == other.term().isBoolean()) {
      if (byReference && !one.term().isBoolean()) {
        throw new Refusal(
            Tag.UNSUPPORTED_TYPE,
            "== on two Integer objects compares references, not numbers. Store one side in an int"
                + " first.");
      }
      return equal(one.term(), other.term());
    }
    if (left instanceof Value.EnumValue one && right instanceof Value.EnumValue other) {
      return one.type().equals(other.type()) ? equal(one.ordinal(), other.ordinal()) : FALSE;
    }
    if (left instanceof Value.Bound one && right instanceof Value.Bound other) {
      return one.group() == other.group() ? Processes.same(one.level(), other.level()) : FALSE;
    }
    if (Stream.of(left, right)
        .anyMatch(value -> value instanceof Value.Closure || value instanceof Value.Items)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "Java does not say when two lambdas or arrays are the same object. Compare ints,"
              + " booleans, enums or processes.");
    }
    return bool(left.equals(right));
  }

  /** The result of some arithmetic, unless it is a constant that overflows. */
  public static Value checked(Term term) {
    if (term.isLiteral() && term.value() != (int) term.value()) {
      throw new Refusal(
          Tag.OVERFLOW,
          "This is "
              + term
              + ", which overflows an int on the JVM, and overflow is not modelled. Use smaller"
              + " constants.");
    }
    return new Value.Scalar(term);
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

  private static Term bitwise(Tree.Kind operator, Term left, Term right) {
    if (!left.isLiteral() || !right.isLiteral()) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "Bit operations on unknown ints are not modelled. Use *, Math.floorDiv or Math.floorMod"
              + " with a constant, or one boolean for each bit.");
    }
    int one = (int) left.value();
    int other = (int) right.value();
    int result =
        switch (operator) {
          case AND -> one & other;
          case OR -> one | other;
          case XOR -> one ^ other;
          case LEFT_SHIFT -> one << other;
          case RIGHT_SHIFT -> one >> other;
          case UNSIGNED_RIGHT_SHIFT -> one >>> other;
          default -> throw new IllegalArgumentException(operator.name());
        };
    return number(result);
  }
}
