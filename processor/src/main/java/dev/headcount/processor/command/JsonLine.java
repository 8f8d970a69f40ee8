package dev.headcount.processor.command;

import com.google.gson.JsonObject;
import dev.headcount.internal.verify.VerificationResult;

/** A result as {@code check --json} prints it. The fields are public API. */
public final class JsonLine {
  private JsonLine() {}

  public static JsonObject of(VerificationResult checked) {
    JsonObject line = new JsonObject();
    line.addProperty("model", checked.spec().simpleName());
    line.addProperty("property", checked.property().name());
    line.addProperty("verdict", checked.status().name());
    line.addProperty("seconds", Math.round(checked.seconds() * 1000) / 1000.0);
    checked
        .run()
        .ifPresent(
            run -> {
              line.addProperty("processes", run.processes());
              line.addProperty("steps", run.steps());
            });
    return line;
  }
}
