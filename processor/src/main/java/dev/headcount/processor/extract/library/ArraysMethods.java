package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.Arrays;
import java.util.List;

/** The methods of {@link Arrays}. */
final class ArraysMethods extends MethodTable {
  private final Interpreter in;
  private final UserCode code;

  ArraysMethods(Interpreter in, UserCode code) {
    super(Arrays.class);
    this.in = in;
    this.code = code;
    define(
        "stream",
        1,
        call -> new Value.Pipeline(in.nonNull(call.argument(0), call.site()), List.of()));
    define(
        "fill",
        call ->
            in.flow.forEachCase(
                in.nonNull(call.argument(0), call.site()), array -> fill(array, call)));
  }

  private Value fill(Value array, Invocation call) {
    int length = in.contents.items(array).size();
    boolean hasRange = call.arguments().size() > 2;
    Term from = hasRange ? call.term(1) : ZERO;
    Term to = hasRange ? call.term(2) : number(length);
    Value item = call.argument(call.arguments().size() - 1);
    in.fail(
        not(and(atMost(ZERO, from), atMost(from, to), atMost(to, number(length)))), call.site());
    for (int i = 0; i < length; i++) {
      Term index = number(i);
      in.unlessThrown(
          in.flow.branch(
              and(atMost(from, index), Arithmetic.greater(to, index)),
              () -> {
                code.store(array, index, item, call.site());
                return Value.Absent.VOID;
              },
              () -> Value.Absent.VOID));
    }
    return Value.Absent.VOID;
  }
}
