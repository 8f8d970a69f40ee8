package dev.headcount.internal.keep;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.headcount.internal.replay.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Reads and writes {@link KeptProof}s and {@link KeptRun}s. A file of another format is only a lost
 * saving, so no older one is read.
 */
public final class KeptFiles {
  static final int FORMAT = 1;
  private static final long MOST_BYTES = 32L << 20;
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  private KeptFiles() {}

  public static String text(Record kept) {
    return GSON.toJson(kept) + "\n";
  }

  /**
   * What a file holds, if it exists. Its parts may be missing.
   *
   * @throws RuntimeException if it is damaged, or of another format
   */
  public static <T extends Record> Optional<T> read(Path file, Class<T> kind) throws IOException {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    if (Files.size(file) > MOST_BYTES) {
      throw new IOException("it is too large");
    }
    JsonObject json = JsonParser.parseString(TextFiles.read(file)).getAsJsonObject();
    if (!json.has("format") || json.get("format").getAsDouble() != FORMAT) {
      throw new JsonParseException("its format is not " + FORMAT);
    }
    return Optional.of(GSON.fromJson(json, kind));
  }
}
