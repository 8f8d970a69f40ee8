package dev.headcount.internal.report;

import static dev.headcount.internal.logic.FirstOrder.NULL;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.Visit;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A run in the Informal Trace Format of Apalache and Quint. A group is a list of records, and an
 * array a list. An enum constant is a string, and so is a reference: {@code "node 1"} for the first
 * of its list, or {@code "null"}. A value with several forms is a variant. The {@code loop} of a
 * lasso is the index of the state that the last one repeats; its own, if the run stops.
 */
final class ItfTrace {
  private final Layout layout;

  private ItfTrace(Layout layout) {
    this.layout = layout;
  }

  static String of(Replay replay) {
    Run run = replay.run();
    JsonObject meta = new JsonObject();
    meta.addProperty("format", "ITF");
    meta.addProperty("source", run.model());
    meta.addProperty("description", "A run for " + run.property() + ", replayed by Headcount");
    JsonArray parameters = new JsonArray();
    run.parameters().keySet().forEach(parameters::add);
    JsonArray variables = new JsonArray();
    replay.spec().fields(Location.Kind.SHARED).forEach(field -> variables.add(field.name()));
    replay.spec().sorts().forEach(sort -> variables.add(sort.name()));
    ItfTrace trace = new ItfTrace(replay.end().layout());
    return "{\"#meta\":"
        + meta
        + ",\n\"params\":"
        + parameters
        + ",\n\"vars\":"
        + variables
        + replay.loop().map(loop -> ",\n\"loop\":" + loop.start()).orElse("")
        + replay.end().path().stream()
            .map(visit -> trace.state(visit).toString())
            .collect(joining(",\n", ",\n\"states\":[\n", "\n]}\n"));
  }

  private JsonObject state(Visit visit) {
    JsonObject meta = new JsonObject();
    meta.addProperty("index", visit.steps());
    meta.addProperty("action", visit.transition());
    JsonObject state = object("#meta", meta);
    layout.dimensions().parameters().forEach((name, value) -> state.add(name, integer(value)));
    addFields(state, layout.spec().fields(Location.Kind.SHARED), visit, Layout.PROTOCOL);
    for (Sort sort : layout.spec().sorts()) {
      state.add(
          sort.name(),
          list(
              layout
                  .members(sort.name())
                  .mapToObj(
                      process -> addFields(new JsonObject(), sort.fields(), visit, process))));
    }
    return state;
  }

  private JsonObject addFields(JsonObject record, List<Location> fields, Visit visit, int owner) {
    fields.forEach(
        field ->
            record.add(
                field.name(),
                field(field.type(), visit.state(), layout.cell(owner, field.name()))));
    return record;
  }

  private JsonElement field(Type type, int[] state, int cell) {
    if (type instanceof Type.SetOf set) {
      return object("#set", entries(state, cell, entry -> value(set.element(), entry.key(), 0)));
    }
    if (type instanceof Type.MapOf map) {
      return object(
          "#map",
          entries(
              state,
              cell,
              entry ->
                  list(
                      Stream.of(
                          value(map.key(), entry.key(), 0),
                          value(map.value(), entry.value(), 0)))));
    }
    return type instanceof Type.ArrayOf array
        ? entries(state, cell, entry -> value(array.item(), entry.value(), 0))
        : value(type, layout.leaves(state, cell), 0);
  }

  private JsonArray entries(int[] state, int cell, Function<Layout.Entry, JsonElement> json) {
    return list(layout.entries(state, cell).stream().map(json));
  }

  private JsonElement value(Type type, long[] leaves, int from) {
    if (type instanceof Type.Union union) {
      return variant(union, leaves, from);
    }
    if (type instanceof Type.Int) {
      return integer(leaves[from]);
    }
    return type instanceof Type.Bool
        ? new JsonPrimitive(leaves[from] == 1)
        : new JsonPrimitive(layout.text().of(type, leaves, from));
  }

  private JsonElement variant(Type.Union union, long[] leaves, int from) {
    int number = union.hasTag() ? (int) leaves[from] : 0;
    Type.Variant variant = union.variants().get(number);
    JsonObject record = new JsonObject();
    JsonElement content = object("#tup", new JsonArray());
    int next = from + union.offsetOf(number);
    for (Type.Component component : variant.components()) {
      JsonElement part = value(component.type(), leaves, next);
      record.add(component.name(), part);
      content = variant.form() == Type.Form.RECORD ? record : part;
      next += component.type().width();
    }
    if (!union.hasTag()) {
      return content;
    }
    JsonObject tagged = new JsonObject();
    tagged.addProperty(
        "tag",
        switch (variant.form()) {
          case RECORD -> variant.name();
          case PRESENT, PLAIN -> "Some";
          case EMPTY -> "None";
          case NULL -> "Null";
        });
    tagged.add("value", content);
    return tagged;
  }

  private static JsonArray list(Stream<? extends JsonElement> items) {
    JsonArray list = new JsonArray();
    items.forEachOrdered(list::add);
    return list;
  }

  private static JsonObject object(String key, JsonElement value) {
    JsonObject object = new JsonObject();
    object.add(key, value);
    return object;
  }

  private static JsonObject integer(long value) {
    return object("#bigint", new JsonPrimitive(String.valueOf(value)));
  }
}
