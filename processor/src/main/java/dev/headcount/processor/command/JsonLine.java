package dev.headcount.processor.command;

import com.google.gson.JsonObject;
import dev.headcount.internal.verify.VerificationResult;

/** A result as {@code check --json} prints it. The fields are public API. */
public final class JsonLine {
  private JsonLine() {}

  public static JsonObject of(VerificationResult result) {
    JsonObject line = new JsonObject();
    line.addProperty("model", result.spec().simpleName());
    line.addProperty("property", result.property().name());
    line.addProperty("verdict", result.status().name());
    line.addProperty("seconds", Math.round(result.seconds() * 1000) / 1000.0);
    result
        .run()
        .ifPresent(
            run -> {
              line.addProperty("processes", run.processes());
              line.addProperty("steps", run.steps());
              if (run.loop() != null) {
                line.addProperty("loop", run.loop());
              }
            });
    return line;
  }
}
