package dev.headcount.internal.replay;

import static java.util.stream.Collectors.joining;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The file format of a saved run: JSON with a {@code format} number. Every release reads the
 * formats of all earlier ones. Format 2 has the shape of format 1, with longs for values and
 * parameters, and texts for processes, records and collections. Format 3 adds {@code loop} and
 * stuttering moves. Only a lasso is written in it, so that earlier releases open the other runs.
 */
public final class SavedRuns {
  /** The name of a property's saved run in its folder. */
  public static final String FILE = "run.json";

  private static final int FORMAT = 3;
  private static final int FORMAT_WITHOUT_LOOP = 2;

  /** The most processes times states in a run that is played. */
  public static final long MOST_CELLS = 4_000_000;

  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  private SavedRuns() {}

  /** The run as text, with a line for each move. */
  public static String write(Run run) {
    JsonObject head = new JsonObject();
    head.addProperty("format", run.loop() == null ? FORMAT_WITHOUT_LOOP : FORMAT);
    GSON.toJsonTree(run.with(List.of())).getAsJsonObject().asMap().forEach(head::add);
    head.remove("moves");
    String fields = GSON.toJson(head);
    return fields.substring(0, fields.length() - 1)
        + run.moves().stream()
            .map(GSON::toJson)
            .collect(joining(",\n", ",\"moves\":[\n", "\n]}\n"));
  }

  /**
   * Reads a saved run, in UTF-8 or UTF-16, with or without a byte-order mark.
   *
   * @throws IllegalArgumentException with the cause, if the file is not one
   */
  public static Run read(Path file) {
    try {
      JsonElement json = JsonParser.parseString(TextFiles.read(file));
      JsonElement format = json.isJsonObject() ? json.getAsJsonObject().get("format") : null;
      if (format == null) {
        throw new JsonParseException(
            "it has no \"format\"; give the run.json from a report folder");
      }
      expect(format, int.class, "\"format\"");
      if (format.getAsInt() < 1 || format.getAsInt() > FORMAT) {
        throw new JsonParseException(
            "its format is "
                + format
                + ", and this Headcount reads formats 1 to "
                + FORMAT
                + "; upgrade Headcount");
      }
      expect(json, Run.class, "the run");
      if (format.getAsInt() > FORMAT_WITHOUT_LOOP) {
        expect(json.getAsJsonObject().get("loop"), int.class, "\"loop\"");
      } else {
        json.getAsJsonObject().remove("loop");
      }
      Run run = GSON.fromJson(json, Run.class);
      if (run.moves().isEmpty() || run.groups().values().stream().anyMatch(size -> size < 0)) {
        throw new JsonParseException("it has no start, or a group of negative size");
      }
      if (run.groups().values().stream().mapToLong(Integer::longValue).sum() * run.moves().size()
          > MOST_CELLS) {
        throw new JsonParseException("its processes times its steps exceed " + MOST_CELLS);
      }
      return run;
    } catch (IOException e) {
      throw new IllegalArgumentException("Cannot read " + file + ": " + e, e);
    } catch (JsonParseException e) {
      throw new IllegalArgumentException(
          file
              + " is not a saved run: "
              + String.valueOf(e.getCause() == null ? e.getMessage() : e.getCause().getMessage())
                  .lines()
                  .findFirst()
                  .orElse("")
                  .replaceFirst("^Use JsonReader.* to accept ", ""),
          e);
    }
  }

  /**
   * Gson would fill what is missing with null and round what is no int, so the shape is checked
   * first.
   */
  private static void expect(@Nullable JsonElement json, java.lang.reflect.Type type, String what) {
    if (json == null || json.isJsonNull()) {
      throw new JsonParseException(what + " is missing");
    }
    if (type instanceof java.lang.reflect.ParameterizedType generic
        && (generic.getRawType() == List.class ? json.isJsonArray() : json.isJsonObject())) {
      java.lang.reflect.Type[] arguments = generic.getActualTypeArguments();
      (json.isJsonArray()
              ? json.getAsJsonArray().asList()
              : json.getAsJsonObject().asMap().values())
          .forEach(item -> expect(item, arguments[arguments.length - 1], "an entry of " + what));
    } else if (type instanceof Class<?> plain && plain.isRecord() && json.isJsonObject()) {
      for (RecordComponent part : plain.getRecordComponents()) {
        // Whether there is a loop depends on the format.
        if (!part.getName().equals("loop")) {
          expect(
              json.getAsJsonObject().get(part.getName()),
              part.getGenericType(),
              "\"" + part.getName() + "\"");
        }
      }
    } else if (!json.isJsonPrimitive()
        || !(type == String.class
            || ((type == int.class || type == Integer.class)
                && fits(json.getAsString(), Integer.SIZE))
            || ((type == long.class || type == Long.class)
                && fits(json.getAsString(), Long.SIZE)))) {
      throw new JsonParseException(what + " cannot be " + json);
    }
  }

  private static boolean fits(String text, int bits) {
    return text.matches("-?\\d{1,19}") && new BigInteger(text).bitLength() < bits;
  }
}
