package dev.headcount.processor.extract.library;

import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;

/** {@link Object}'s methods, where they are not overridden. */
final class ObjectMethods extends MethodTable {
  ObjectMethods(Interpreter in) {
    super(Object.class);
    define("equals", call -> isEqual(in, call));
    define(
        "toString",
        call -> {
          // This one asks for the hash code.
          if (call.receiver() instanceof Value.Member
              || call.receiver() instanceof Value.Protocol) {
            in.equality.equal(call.receiver(), call.receiver());
            return Value.Plain.TEXT;
          }
          throw new Refusal(
              Tag.UNSUPPORTED_JAVA, "toString is not modelled here. Write \"\" + value.");
        });
  }

  static Value isEqual(Interpreter in, Invocation call) {
    // A process may override equals, and call this through super.
    return new Value.Scalar(
        call.receiver() instanceof Value.Member || call.receiver() instanceof Value.Protocol
            ? in.equality.identical(call.receiver(), call.argument(0))
            : in.equality.equal(call.receiver(), call.argument(0)));
  }
}
