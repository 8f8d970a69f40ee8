package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.minus;

import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;

/** What every enum inherits from {@link Enum}, and the {@code values()} that javac gives it. */
final class EnumMethods extends MethodTable {
  EnumMethods(Interpreter in, UserCode code) {
    super(method -> Program.isNamed(Program.owner(method), Enum.class) || isValues(method));
    define("ordinal", call -> new Value.Scalar(call.receiver().term()));
    define("equals", call -> ObjectMethods.isEqual(in, call));
    define("name", call -> Value.Plain.TEXT);
    define("toString", call -> Value.Plain.TEXT);
    define(
        "compareTo", call -> compare(call.receiver(), in.nonNull(call.argument(0), call.site())));
    define("values", call -> code.constantsOf(Program.owner(call.method())));
  }

  private static boolean isValues(ExecutableElement method) {
    return Program.owner(method).getKind() == ElementKind.ENUM
        && Program.name(method).equals("values")
        && method.getParameters().isEmpty();
  }

  private static Value compare(Value left, Value right) {
    if (left instanceof Value.EnumValue one
        && right instanceof Value.EnumValue other
        && one.type().equals(other.type())) {
      return new Value.Scalar(minus(one.ordinal(), other.ordinal()));
    }
    throw right.unusable();
  }
}
