package dev.headcount.internal.replay;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads the text files that users may have opened and saved again. */
public final class TextFiles {
  private TextFiles() {}

  /**
   * The text of a file in UTF-8 or UTF-16, with or without a byte-order mark. Bytes that fit
   * neither throw.
   */
  public static String read(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    boolean marked =
        bytes.length > 1
            && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1));
    String charset =
        marked
            ? "UTF-16"
            : bytes.length > 1 && bytes[0] == 0
                ? "UTF-16BE"
                : bytes.length > 1 && bytes[1] == 0 ? "UTF-16LE" : "UTF-8";
    try {
      return Charset.forName(charset)
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes))
          .toString()
          .replaceFirst("^\uFEFF", "");
    } catch (java.nio.charset.CharacterCodingException e) {
      throw new IOException("it is not valid " + charset + "; save it as UTF-8", e);
    }
  }
}
