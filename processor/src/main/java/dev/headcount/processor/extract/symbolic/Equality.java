package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.iff;
import static dev.headcount.internal.logic.Logic.implies;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The meanings of {@code ==} and of {@code equals}. */
public final class Equality {
  private final Interpreter in;

  Equality(Interpreter in) {
    this.in = in;
  }

  /** {@code ==} on two objects. */
  public Term identical(Value left, Value right) {
    return byCases(
        left,
        right,
        (one, other) -> {
          if (one instanceof Value.Scalar number
              && !number.term().isBoolean()
              && other instanceof Value.Scalar) {
            throw new Refusal(
                Tag.UNSUPPORTED_TYPE,
                "== on two boxed numbers compares references, not numbers. Store one side in an int"
                    + " or a long first.");
          }
          if (Stream.of(one, other)
              .allMatch(
                  value -> value instanceof Value.RecordValue || value instanceof Value.Maybe)) {
            throw new Refusal(
                Tag.UNSUPPORTED_TYPE,
                "== on two records or Optionals compares references, not contents. Use equals.");
          }
          return ofPlain(one, other);
        });
  }

  /** {@code Objects.equals} on values. */
  public Term equal(Value left, Value right) {
    return byCases(
        left,
        right,
        (one, other) -> {
          if (one instanceof Value.RecordValue first && other instanceof Value.RecordValue second) {
            in.program.dispatch.requirePlainEquality(first.type());
            return !first.type().equals(second.type())
                ? FALSE
                : and(
                    IntStream.range(0, first.components().size())
                        .mapToObj(i -> equal(first.components().get(i), second.components().get(i)))
                        .toList());
          }
          if (one instanceof Value.Maybe first && other instanceof Value.Maybe second) {
            Value content = first.content();
            Value otherContent = second.content();
            return and(
                iff(first.isPresent(), second.isPresent()),
                content == null || otherContent == null
                    ? TRUE
                    : implies(first.isPresent(), equal(content, otherContent)));
          }
          if (one instanceof Value.Member member) {
            in.program.dispatch.requirePlainEquality(member.group().process().orElseThrow());
          }
          if (one instanceof Value.Protocol protocol) {
            in.program.dispatch.requirePlainEquality(protocol.type());
          }
          return ofPlain(one, other);
        });
  }

  private Term byCases(Value left, Value right, BiFunction<Value, Value, Term> compare) {
    Optional<Term> one = asReference(left);
    Optional<Term> other = asReference(right);
    Term byAlternatives =
        left.when(
            first ->
                right.when(
                    second -> {
                      if (first instanceof Value.Absent || second instanceof Value.Absent) {
                        throw (first instanceof Value.Absent ? first : second).unusable();
                      }
                      return first == Value.Plain.NULL || second == Value.Plain.NULL
                          ? bool(first == second)
                          : compare.apply(first, second);
                    }));
    // Two references that may be null are equal if their terms are, which says the same more
    // briefly.
    return in.transition()
        .simplify(
            one.isPresent()
                    && other.isPresent()
                    && !byAlternatives.isLiteral()
                    && Stream.of(one.get(), other.get())
                        .allMatch(term -> term.op() != Term.Op.ITE && term != FirstOrder.NULL)
                    && left.isNull() == Arithmetic.equal(one.get(), FirstOrder.NULL)
                    && right.isNull() == Arithmetic.equal(other.get(), FirstOrder.NULL)
                ? Arithmetic.equal(one.get(), other.get())
                : byAlternatives);
  }

  private static Optional<Term> asReference(Value value) {
    if (value instanceof Value.Either either) {
      return asReference(either.then())
          .flatMap(
              then ->
                  asReference(either.otherwise())
                      .map(otherwise -> ite(either.condition(), then, otherwise)));
    }
    return value instanceof Value.Member member
        ? Optional.of(member.process())
        : Optional.of(FirstOrder.NULL).filter(none -> value == Value.Plain.NULL);
  }

  private static Term ofPlain(Value left, Value right) {
    if (left instanceof Value.Scalar one && right instanceof Value.Scalar other) {
      return one.term().sort() == other.term().sort() && one.isLong() == other.isLong()
          ? Arithmetic.equal(one.term(), other.term())
          : FALSE;
    }
    if (left instanceof Value.EnumValue one && right instanceof Value.EnumValue other) {
      return one.type().equals(other.type())
          ? Arithmetic.equal(one.ordinal(), other.ordinal())
          : FALSE;
    }
    if (left instanceof Value.Member one && right instanceof Value.Member other) {
      return one.group() == other.group()
          ? Arithmetic.equal(one.process(), other.process())
          : FALSE;
    }
    if (!isComparable(left) || !isComparable(right)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "Lambdas, strings, arrays and collections cannot be compared here. Compare values, or two"
              + " sets with containsAll.");
    }
    return bool(left.equals(right));
  }

  private static boolean isComparable(Value value) {
    return value instanceof Value.Scalar
        || value instanceof Value.EnumValue
        || value instanceof Value.Member
        || value instanceof Value.RecordValue
        || value instanceof Value.Maybe
        || value instanceof Value.Protocol
        || value instanceof Value.GroupRef
        || value instanceof Value.ClassLiteral;
  }
}
