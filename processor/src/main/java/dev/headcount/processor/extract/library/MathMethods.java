package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.times;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.extract.symbolic.Operators;
import java.util.function.BinaryOperator;

/** {@link Math}'s functions, on mathematical integers. */
final class MathMethods extends MethodTable {
  MathMethods() {
    super(Math.class);
    defineBinary("min", MathMethods::min);
    defineBinary("max", MathMethods::max);
    defineBinary("floorDiv", MathMethods::floorDiv);
    defineBinary(
        "floorMod",
        (dividend, divisor) ->
            minus(dividend, times(Operators.divisor(divisor), floorDiv(dividend, divisor))));
    define("toIntExact", call -> call.result(call.term(0)));
    define(
        "abs",
        call ->
            call.result(ite(atLeast(call.term(0), ZERO), call.term(0), times(-1, call.term(0)))));
  }

  private void defineBinary(String name, BinaryOperator<Term> function) {
    define(name, call -> call.result(function.apply(call.term(0), call.term(1))));
  }

  static Term min(Term one, Term other) {
    return ite(atMost(one, other), one, other);
  }

  static Term max(Term one, Term other) {
    return ite(atLeast(one, other), one, other);
  }

  private static Term floorDiv(Term dividend, Term divisor) {
    return Arithmetic.floorDiv(dividend, Operators.divisor(divisor));
  }
}
