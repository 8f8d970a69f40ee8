package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.Objects;

/** The helpers of {@link Objects}. */
final class ObjectsMethods extends MethodTable {
  ObjectsMethods(Interpreter in) {
    super(Objects.class);
    define(
        "equals", call -> new Value.Scalar(in.equality.equal(call.argument(0), call.argument(1))));
    define(
        "isNull",
        call -> new Value.Scalar(in.equality.identical(call.argument(0), Value.Plain.NULL)));
    define(
        "nonNull",
        call -> new Value.Scalar(not(in.equality.identical(call.argument(0), Value.Plain.NULL))));
    define("requireNonNull", call -> in.nonNull(call.argument(0), call.site()));
  }
}
