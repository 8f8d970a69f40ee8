package dev.headcount.processor.command;

import dev.headcount.internal.replay.TextFiles;
import dev.headcount.processor.generate.Sources;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A Java file that the command line was given.
 *
 * @param ownText its text, if it shows its encoding itself, which javac would not see
 */
record SourceFile(Path path, @Nullable String ownText, boolean isGenerated, Outline outline) {
  static SourceFile read(Path path, Charset encoding) {
    try {
      byte[] bytes = Files.readAllBytes(path);
      String own = isMarked(bytes) ? TextFiles.read(path) : null;
      String text = own != null ? own : new String(bytes, encoding);
      // A model in a wide encoding that was not recognised must get javac's error.
      return new SourceFile(
          path, own, Sources.isGenerated(text), Outline.of(text.replace("\0", "")));
    } catch (IOException e) {
      throw new BadInput("cannot read " + path + ": " + e.getMessage());
    }
  }

  /** Whether they start with a byte order mark of UTF-8 or UTF-16. */
  private static boolean isMarked(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    // UTF-32 starts like UTF-16.
    return start.matches("(efbbbf|feff|fffe(?!0000)).*");
  }
}
