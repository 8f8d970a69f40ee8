package dev.headcount.processor.extract.library;

import dev.headcount.processor.extract.symbolic.Operators;
import dev.headcount.processor.extract.symbolic.Value;

/** {@link Object}'s methods, where they are not overridden. */
final class ObjectMethods extends MethodTable {
  ObjectMethods() {
    super(Object.class);
    define("equals", ObjectMethods::isSame);
  }

  static Value isSame(Invocation call) {
    return new Value.Scalar(Operators.same(call.receiver(), call.argument(0), true));
  }
}
