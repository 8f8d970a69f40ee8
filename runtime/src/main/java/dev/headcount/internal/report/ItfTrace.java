package dev.headcount.internal.report;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Specification;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A run in the Informal Trace Format of Apalache and Quint. A group is a list of records, and an
 * enum constant a string.
 */
final class ItfTrace {
  private ItfTrace() {}

  static String of(Specification spec, Run run) {
    JsonObject meta = new JsonObject();
    meta.addProperty("format", "ITF");
    meta.addProperty("source", run.model());
    meta.addProperty("description", "A run for " + run.property() + ", replayed by Headcount");
    JsonArray parameters = new JsonArray();
    run.parameters().keySet().forEach(parameters::add);
    JsonArray variables = new JsonArray();
    spec.fields(Field.Kind.SHARED).forEach(field -> variables.add(field.name()));
    spec.roles().forEach(role -> variables.add(role.name()));
    return "{\"#meta\":"
        + meta
        + ",\n\"params\":"
        + parameters
        + ",\n\"vars\":"
        + variables
        + IntStream.rangeClosed(0, run.steps())
            .mapToObj(step -> state(spec, run, step).toString())
            .collect(joining(",\n", ",\n\"states\":[\n", "\n]}\n"));
  }

  private static JsonObject state(Specification spec, Run run, int step) {
    Run.Move move = run.moves().get(step);
    Run.State values = requireNonNull(move.after());
    JsonObject meta = new JsonObject();
    meta.addProperty("index", step);
    meta.addProperty("action", move.transition());
    JsonObject state = new JsonObject();
    state.add("#meta", meta);
    run.parameters().forEach((name, value) -> state.add(name, integer(value.toString())));
    addFields(state, spec.fields(Field.Kind.SHARED), values.shared());
    Iterator<Map<String, String>> processes = values.processes().iterator();
    for (Role role : spec.roles()) {
      JsonArray members = new JsonArray();
      for (int i = 0; i < run.groups().getOrDefault(role.name(), 0); i++) {
        members.add(addFields(new JsonObject(), role.fields(), processes.next()));
      }
      state.add(role.name(), members);
    }
    return state;
  }

  private static JsonObject addFields(
      JsonObject record, List<Field> fields, Map<String, String> values) {
    for (Field field : fields) {
      String value = requireNonNull(values.get(field.name()));
      record.add(
          field.name(),
          field.variable().isBoolean()
              ? new JsonPrimitive(Boolean.valueOf(value))
              : field.isFinite() ? new JsonPrimitive(value) : integer(value));
    }
    return record;
  }

  private static JsonObject integer(String digits) {
    JsonObject integer = new JsonObject();
    integer.addProperty("#bigint", digits);
    return integer;
  }
}
