package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.processor.extract.source.Dispatch;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** {@link Optional}'s methods, and those of the least or the greatest number of a stream. */
final class OptionalMethods extends MethodTable {
  private static final Value EMPTY = new Value.Maybe(FALSE, null);

  private final Interpreter in;

  OptionalMethods(Interpreter in, UserCode code) {
    super(
        method ->
            Stream.of(Optional.class, OptionalInt.class, OptionalLong.class)
                    .anyMatch(type -> Program.isNamed(Program.owner(method), type))
                && (Program.isNamed(Program.owner(method), Optional.class)
                    || !(Program.isStatic(method) || Dispatch.isOfObject(method))));
    this.in = in;
    define("empty", call -> EMPTY);
    define("of", call -> wrap(in.nonNull(call.argument(0), call.site())));
    define("ofNullable", call -> wrap(call.argument(0)));
    define("isPresent", call -> new Value.Scalar(maybeOf(call).isPresent()));
    define("isEmpty", call -> new Value.Scalar(not(maybeOf(call).isPresent())));
    define("equals", call -> ObjectMethods.isEqual(in, call));
    for (String name : List.of("get", "getAsInt", "getAsLong", "orElseThrow")) {
      define(name, 0, this::get);
    }
    define(
        "orElseThrow",
        1,
        call -> {
          call.argument(0)
              .alternatives()
              .forEach(
                  supplier ->
                      code.noteMessage(
                          supplier instanceof Value.Closure closure
                              ? closure.code()
                              : call.site()));
          return get(call);
        });
    define("orElse", call -> either(call, content -> content, () -> call.argument(0)));
    define(
        "orElseGet",
        call ->
            either(
                call,
                content -> content,
                () -> code.apply(call.argument(0), List.of(), call.site())));
    define(
        "map",
        call -> {
          Value function = in.nonNull(call.argument(0), call.site());
          return either(
              call,
              content -> wrap(code.apply(function, List.of(content), call.site())),
              () -> EMPTY);
        });
    define(
        "filter",
        call -> {
          Value test = in.nonNull(call.argument(0), call.site());
          return either(
              call,
              content ->
                  new Value.Maybe(code.apply(test, List.of(content), call.site()).term(), content),
              () -> EMPTY);
        });
    define(
        "ifPresent",
        call ->
            either(
                call,
                content -> {
                  code.apply(call.argument(0), List.of(content), call.site());
                  return Value.Absent.VOID;
                },
                () -> Value.Absent.VOID));
  }

  private static Value wrap(Value value) {
    if (value
        .alternatives()
        .anyMatch(
            plain ->
                plain instanceof Value.Absent
                    || plain instanceof Value.Pipeline
                    || plain instanceof Value.Held
                    || plain instanceof Value.View)) {
      throw value.unusable();
    }
    return new Value.Maybe(
        not(value.isNull()), value.narrowed(plain -> plain != Value.Plain.NULL).orElse(null));
  }

  private static Value.Maybe maybeOf(Invocation call) {
    if (!(call.receiver() instanceof Value.Maybe maybe)) {
      throw call.receiver().unusable();
    }
    return maybe;
  }

  private Value get(Invocation call) {
    Value content = maybeOf(call).content();
    if (content == null) {
      throw in.abort(call.site());
    }
    in.fail(not(maybeOf(call).isPresent()), call.site());
    return content;
  }

  private Value either(Invocation call, UnaryOperator<Value> present, Supplier<Value> empty) {
    Value content = maybeOf(call).content();
    return content == null
        ? empty.get()
        : in.unlessThrown(
            in.flow.branch(maybeOf(call).isPresent(), () -> present.apply(content), empty));
  }
}
