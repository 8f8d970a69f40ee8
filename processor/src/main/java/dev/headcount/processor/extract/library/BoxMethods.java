package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.plus;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import javax.lang.model.type.TypeKind;

/** The methods of {@link Integer}, {@link Long} and {@link Boolean}. */
final class BoxMethods extends MethodTable {
  BoxMethods(Interpreter in) {
    super(method -> Program.unboxed(Program.owner(method).asType()).isPrimitive());
    define("equals", call -> ObjectMethods.isEqual(in, call));
    define("toString", call -> Value.Plain.TEXT);
    for (String name : List.of("intValue", "longValue", "booleanValue")) {
      define(name, call -> call.result(call.receiver().term()));
    }
    define(
        "valueOf",
        1,
        call ->
            new Value.Scalar(
                call.term(0), Program.unboxed(call.method().getReturnType()) == TypeKind.LONG));
    define("sum", call -> call.result(plus(call.term(0), call.term(1))));
    define("min", call -> call.result(MathMethods.min(call.term(0), call.term(1))));
    define("max", call -> call.result(MathMethods.max(call.term(0), call.term(1))));
    define(
        "compare",
        call -> {
          Term left = asNumber(call.term(0));
          Term right = asNumber(call.term(1));
          return call.result(
              minus(
                  indicator(Arithmetic.greater(left, right)),
                  indicator(Arithmetic.greater(right, left))));
        });
  }

  private static Term asNumber(Term term) {
    return term.isBoolean() ? indicator(term) : term;
  }
}
