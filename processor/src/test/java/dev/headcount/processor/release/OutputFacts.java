package dev.headcount.processor.release;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.headcount.processor.Compiled;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** What {@code check} and {@code export} leave for other programs: JSON and files. */
final class OutputFacts {
  private OutputFacts() {}

  static List<String> observe(Path models) throws IOException {
    Set<String> facts = new TreeSet<>();
    Path reports = Compiled.freshFolder();
    Path lock = models.resolve("Lock.java");
    addLines(
        facts,
        Invocation.of(
            "check", "--json", "--reports", reports, lock, models.resolve("Broken.java")));
    addLines(
        facts,
        Invocation.of(
            "check",
            "--json",
            "--reports",
            reports,
            "--timeout",
            "0.2",
            models.resolve("Endless.java")));
    for (String name : Folders.names(reports)) {
      // How far a check that runs out of time gets depends on the machine.
      if (!name.startsWith("frozen.Endless/")) {
        facts.add("check writes " + name);
      }
      if (name.endsWith("/run.json")) {
        addFields(
            facts,
            "run.json has $",
            JsonParser.parseString(Files.readString(reports.resolve(name))));
      }
    }
    Path output = Compiled.freshFolder();
    List<String> printed = Invocation.of("export", "--output", output, lock).out().lines().toList();
    for (String name : Folders.names(output)) {
      facts.add("export writes " + name);
      if (printed.contains(output.resolve(name).toString())) {
        facts.add("export prints the path of " + name);
      }
    }
    return List.copyOf(facts);
  }

  private static void addLines(Set<String> facts, Invocation check) {
    for (String line : check.out().lines().toList()) {
      JsonObject object = JsonParser.parseString(line).getAsJsonObject();
      object
          .asMap()
          .forEach(
              (field, value) ->
                  facts.add(
                      "check --json for "
                          + object.get("model")
                          + " has "
                          + field
                          + ": "
                          + kind(value)
                          + (field.equals("seconds") ? "" : " " + value)));
    }
  }

  private static void addFields(Set<String> facts, String path, JsonElement json) {
    facts.add(path + ": " + kind(json));
    if (json.isJsonObject()) {
      json.getAsJsonObject()
          .asMap()
          .forEach((field, value) -> addFields(facts, path + "." + field, value));
    } else if (json.isJsonArray()) {
      json.getAsJsonArray().forEach(item -> addFields(facts, path + "[]", item));
    }
  }

  private static String kind(JsonElement json) {
    if (json.isJsonPrimitive()) {
      return json.getAsJsonPrimitive().isString()
          ? "string"
          : json.getAsJsonPrimitive().isNumber() ? "number" : "boolean";
    }
    return json.isJsonObject() ? "object" : json.isJsonArray() ? "array" : "null";
  }
}
