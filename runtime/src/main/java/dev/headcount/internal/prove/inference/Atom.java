package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A test that a clause may make. Its costs say how much it complicates a cube, by the value that it
 * has there. The weaker literal is a little cheaper, since it gives the stronger clause.
 *
 * @param enumeration the enum that it compares with a constant, if it does
 */
record Atom(Term formula, int costIfTrue, int costIfFalse, @Nullable Operand enumeration) {
  /** The least cost of a literal. */
  static final int PLAIN = 20;

  /** The cost of a literal that must not be used. */
  static final int NEVER = 10_000;

  Atom(Term formula, int costIfTrue, int costIfFalse) {
    this(formula, costIfTrue, costIfFalse, null);
  }

  Atom about(Operand operand) {
    return new Atom(formula, costIfTrue, costIfFalse, operand);
  }

  static Atom of(Term test, int costIfTrue, int costIfFalse, List<Operand> operands) {
    int extra = operands.stream().mapToInt(Operand::cost).sum();
    return new Atom(
        and(and(operands.stream().map(Operand::isDefined).toList()), test),
        costIfTrue + extra,
        costIfFalse + extra);
  }

  int cost(boolean value) {
    return value ? costIfTrue : costIfFalse;
  }

  int leastCost() {
    return Math.min(costIfTrue, costIfFalse);
  }

  Term literal(boolean value) {
    return value ? formula : not(formula);
  }
}
