package dev.headcount.processor.bench;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One command on one model.
 *
 * @param properties the JSON line of each of the model's properties
 * @param totals the line that is about none
 */
record Measurement(
    Benchmark model,
    Map<String, JsonObject> properties,
    JsonObject totals,
    double seconds,
    long megabytes) {
  static Measurement of(Benchmark model, ChildProcess child) {
    Map<String, JsonObject> properties = new LinkedHashMap<>();
    JsonObject totals = new JsonObject();
    for (String line : child.lines().stream().filter(text -> text.startsWith("{\"")).toList()) {
      JsonObject json = JsonParser.parseString(line).getAsJsonObject();
      if (!json.has("property")) {
        totals = json;
      } else if (json.get("model").getAsString().equals(model.name())) {
        properties.put(json.get("property").getAsString(), json);
      }
    }
    return new Measurement(model, properties, totals, child.seconds(), child.megabytes());
  }

  String verdict(ExpectedTable.Row row) {
    JsonObject line = properties.get(row.property());
    return line == null ? "UNKNOWN" : line.get("verdict").getAsString();
  }

  boolean decides(ExpectedTable.Row row) {
    return !verdict(row).equals("UNKNOWN");
  }

  long decided() {
    return model.rows().stream().filter(this::decides).count();
  }

  long wrong() {
    return model.rows().stream()
        .filter(
            row ->
                decides(row) && !row.verdict().equals("?") && !row.verdict().equals(verdict(row)))
        .count();
  }

  /** The time of the properties whose rows pass a test. */
  double proofSeconds(Predicate<ExpectedTable.Row> counts) {
    return model.rows().stream()
        .filter(counts)
        .flatMap(row -> Stream.ofNullable(properties.get(row.property())))
        .mapToDouble(line -> line.get("seconds").getAsDouble())
        .sum();
  }

  double proofSeconds() {
    return proofSeconds(row -> true);
  }

  double total(String key) {
    return totals.has(key) ? totals.get(key).getAsDouble() : 0;
  }

  /** The distinct values of a field of the properties' lines. */
  String values(String key) {
    return properties.values().stream()
        .filter(line -> line.has(key))
        .map(line -> line.get(key).getAsString())
        .filter(value -> !value.isEmpty())
        .distinct()
        .collect(joining(", "));
  }
}
