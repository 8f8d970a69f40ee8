package dev.headcount.internal.print;

import static java.util.stream.Collectors.joining;

import java.util.List;

/** A Java expression, with what the one around it must know. */
record Code(String text, Precedence precedence, boolean isLong) {
  /** From the loosest to the tightest. */
  enum Precedence {
    CONDITIONAL,
    OR,
    AND,
    COMPARISON,
    SUM,
    PRODUCT,
    UNARY,
    PRIMARY
  }

  Code(String text, Precedence precedence) {
    this(text, precedence, false);
  }

  static Code primary(String text) {
    return new Code(text, Precedence.PRIMARY);
  }

  static Code number(long value) {
    boolean isLong = value != (int) value;
    return new Code(
        value + (isLong ? "L" : ""), value < 0 ? Precedence.UNARY : Precedence.PRIMARY, isLong);
  }

  /** An {@code &&} inside an {@code ||} gets parentheses, too. */
  static Code junction(boolean isAnd, List<Code> operands) {
    Precedence own = isAnd ? Precedence.AND : Precedence.OR;
    return operands.size() == 1
        ? operands.get(0)
        : new Code(
            operands.stream()
                .map(
                    operand ->
                        operand.precedence == own
                            ? operand.text
                            : operand.within(Precedence.COMPARISON))
                .collect(joining(isAnd ? " && " : " || ")),
            own);
  }

  static Code conditional(Code condition, Code then, Code otherwise) {
    return new Code(
        condition.within(Precedence.OR)
            + " ? "
            + then.within(Precedence.OR)
            + " : "
            + otherwise.text,
        Precedence.CONDITIONAL,
        then.isLong || otherwise.isLong);
  }

  static Code comparison(String left, String relation, String right) {
    return new Code(left + " " + relation + " " + right, Precedence.COMPARISON);
  }

  /** The text, in parentheses if it binds less tightly than is needed. */
  String within(Precedence needed) {
    return precedence.compareTo(needed) < 0 ? "(" + text + ")" : text;
  }

  /** This condition, or its contrary. */
  Code signed(boolean holds) {
    return holds ? this : new Code("!" + within(Precedence.UNARY), Precedence.UNARY);
  }
}
