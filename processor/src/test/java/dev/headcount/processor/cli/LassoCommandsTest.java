package dev.headcount.processor.cli;

import static com.google.common.truth.Truth.assertThat;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.headcount.processor.Compiled;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LassoCommandsTest {
  private static final String MODEL =
      Compiled.IMPORTS
          + """
          @Protocol class Lamp {
            @Shared boolean wired;
            @Shared boolean lit;
            @Fair @Transition void wire() { wired = true; }
            @Fair @Transition void flip() { assume(wired); lit = !lit; }
            @Liveness boolean staysLit() { return eventually(() -> always(() -> lit)); }
            @Liveness boolean lights() { return eventually(() -> lit); }
          }
          """;

  private static final String HEADLINE =
      "Lamp.staysLit is violated with no processes, in a loop of 2 steps that begins after 1 step";

  @TempDir Path folder;

  private static String run(int status, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    assertThat(Main.run(new PrintWriter(out), new PrintWriter(err), arguments)).isEqualTo(status);
    return out.toString();
  }

  private String file(String source) {
    return Compiled.write(folder.resolve("Lamp.java"), source).toString();
  }

  @Test
  void exploreFindsALasso() {
    String out = run(1, "explore", file(MODEL));
    assertThat(out).contains(HEADLINE);
    assertThat(out).contains("no run at these sizes for lights");
  }

  @Test
  void exploreSaysIfTheFormulaAndTheMethodDisagree() {
    String overflowing =
        MODEL
            .replace("eventually(() -> always(() -> lit))", "eventually(() -> big + 1 < big)")
            .replace("@Shared boolean lit;", "@Shared boolean lit; @Shared int big = 2147483647;");
    assertThat(run(3, "explore", file(overflowing)))
        .contains(
            "staysLit returns true (Lamp.java:6), but the formula that was read from it is false");
  }

  @Test
  void aLassoIsCountedSavedAndReplayed() throws IOException {
    String model = file(MODEL);
    JsonObject line =
        JsonParser.parseString(
                run(1, "check", "--json", "--reports", folder.toString(), model)
                    .lines()
                    .findFirst()
                    .orElseThrow())
            .getAsJsonObject();
    assertThat(line.get("steps").getAsInt()).isEqualTo(3);
    assertThat(line.get("loop").getAsInt()).isEqualTo(2);

    JsonObject trace =
        JsonParser.parseString(Files.readString(folder.resolve("Lamp/staysLit/run.itf.json")))
            .getAsJsonObject();
    JsonArray states = trace.getAsJsonArray("states");
    states.forEach(state -> state.getAsJsonObject().remove("#meta"));
    assertThat(trace.get("loop").getAsInt()).isEqualTo(1);
    assertThat(states.get(3)).isEqualTo(states.get(1));

    String saved = folder.resolve("Lamp/staysLit/run.json").toString();
    assertThat(run(0, "replay", saved, model)).startsWith(HEADLINE);
    String mended =
        MODEL.replace(
            "@Shared boolean lit;",
            "@Shared boolean lit; @Fair @Transition void cut() { assume(wired); wired = false; }");
    assertThat(run(1, "replay", saved, file(mended)))
        .startsWith("The run does not fit Lamp at its loop: it is not fair: cut is never taken");
  }
}
