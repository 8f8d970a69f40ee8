package dev.headcount.processor.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.headcount.check.Checker;
import dev.headcount.processor.Compiled;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The saved runs of every format, each played on the model in the folder that has its name. */
final class SavedRunFacts {
  private static final Path RUNS = Path.of("src/test/resources/saved-runs");

  private SavedRunFacts() {}

  static List<String> observe(Path models) throws Exception {
    Compiled compiled = Compiled.ofFiles(Folders.sources(models));
    List<String> facts = new ArrayList<>();
    for (String name : Folders.names(RUNS)) {
      Path run = RUNS.resolve(name);
      Path sources = models.resolve(run.getFileName().toString().replaceFirst("\\.json$", ""));
      // A run that is younger than the release has no model among its inputs.
      if (Files.isDirectory(sources)) {
        JsonObject json = JsonParser.parseString(Files.readString(run)).getAsJsonObject();
        // Otherwise a change of the format could be hidden by the same change to the files.
        facts.add(
            name
                + " has the digest "
                + HexFormat.of()
                    .formatHex(
                        MessageDigest.getInstance("SHA-256")
                            .digest(json.toString().getBytes(UTF_8)),
                        0,
                        8));
        facts.add(
            name + " in Checker.replay: " + replay(compiled, json.get("model").getAsString(), run));
        facts.add(
            name
                + " in headcount replay exits with "
                + Invocation.of("replay", run, sources).status());
      }
    }
    return facts;
  }

  /** The beginning of the message, since the rest may change between releases. */
  private static String replay(Compiled compiled, String model, Path run) {
    try {
      return Checker.of(compiled.system(model + "CounterSystem"))
          .replay(run)
          .replaceFirst("(?s)(?<= is violated).*|\n.*", "");
    } catch (ReflectiveOperationException e) {
      return "the models do not compile, " + e;
    } catch (IllegalArgumentException e) {
      return "refused, " + e.getMessage();
    }
  }
}
