package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.declare.Layouts;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Contents;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Leaves;
import dev.headcount.processor.extract.symbolic.Source;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The methods of a map in a field. */
final class MapMethods extends MethodTable {
  private final Interpreter in;

  MapMethods(Interpreter in, UserCode code) {
    super(ofUtil(Map.class));
    this.in = in;
    define("size", call -> new Value.Scalar(Contents.count(in.contents.sources(heldBy(call)))));
    define(
        "isEmpty", call -> new Value.Scalar(not(Contents.any(in.contents.sources(heldBy(call))))));
    define(
        "containsKey",
        call -> new Value.Scalar(in.contents.contains(heldBy(call), call.argument(0))));
    define(
        "containsValue",
        call ->
            new Value.Scalar(
                in.contents.contains(new Value.View(heldBy(call), false), call.argument(0))));
    define("keySet", call -> new Value.View(heldBy(call), true));
    define("values", call -> new Value.View(heldBy(call), false));
    define("get", call -> get(call, Value.Plain.NULL));
    define("getOrDefault", call -> get(call, call.argument(1)));
    define("put", call -> put(call, call.argument(1)));
    define(
        "putIfAbsent",
        call -> {
          Value old = get(call, Value.Plain.NULL);
          return in.flow.branch(old.isNull(), () -> put(call, call.argument(1)), () -> old);
        });
    define("remove", 1, this::remove);
    define(
        "merge",
        call -> {
          Value value = in.nonNull(call.argument(1), call.site());
          Value function = in.nonNull(call.argument(2), call.site());
          Value old = get(call, Value.Plain.NULL);
          List<Update> before = in.contents.table(heldBy(call));
          Value merged =
              in.unlessThrown(
                  in.flow.branch(
                      old.isNull(),
                      () -> value,
                      () ->
                          code.apply(
                              function,
                              List.of(
                                  old.narrowed(plain -> plain != Value.Plain.NULL).orElseThrow(),
                                  value),
                              call.site())));
          if (!in.contents.table(heldBy(call)).equals(before)) {
            throw new Refusal(
                Tag.EFFECT, "The function of merge must not change the map. Use get and put.");
          }
          in.flow.branch(merged.isNull(), () -> remove(call), () -> put(call, merged));
          return merged;
        });
    define(
        "clear",
        call -> {
          in.contents.drop(heldBy(call), TRUE);
          return Value.Absent.VOID;
        });
  }

  private static Value.Held heldBy(Invocation call) {
    if (!(call.receiver() instanceof Value.Held held)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "A map belongs in a @Shared or @Local field. Annotate its field; for a constant table,"
              + " use a switch or an array.");
    }
    return held;
  }

  private Value get(Invocation call, Value otherwise) {
    Value.Held map = heldBy(call);
    Term hasKey = in.contents.contains(map, call.argument(0));
    return hasKey == FALSE
        ? otherwise
        : Value.join(
            hasKey,
            in.contents.valueAt(map, in.contents.keyOf(map, call.argument(0)).leaves()),
            otherwise);
  }

  private Value put(Invocation call, Value value) {
    Value.Held map = heldBy(call);
    Value old = get(call, Value.Plain.NULL);
    Update.Rows row = in.contents.rowsOf(map, Source.of(call.argument(0)), call.site());
    Term isKey = Contents.isAmong(map, row);
    List<Term> leaves =
        in.leaves.store(
            ((Type.MapOf) map.location().type()).value(),
            value,
            Layouts.Place.of(map.field()).at("value"),
            in.live().condition());
    List<Update> table = new ArrayList<>(in.contents.table(map));
    table.set(0, Contents.gaining(table.get(0), isKey, List.of(row)));
    for (int i = 1; i < table.size(); i++) {
      table.set(
          i,
          new Update(
              table.get(i).function(),
              ite(isKey, leaves.get(i - 1), table.get(i).value()),
              List.of()));
    }
    in.contents.change(map, table);
    return old;
  }

  private Value remove(Invocation call) {
    Value old = get(call, Value.Plain.NULL);
    Leaves.Row key = in.contents.keyOf(heldBy(call), call.argument(0));
    in.contents.drop(
        heldBy(call),
        and(key.fits(), FirstOrder.allEqual(Contents.keyVariables(heldBy(call)), key.leaves())));
    return old;
  }
}
