package dev.headcount.internal.keep;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.system.ModelCodec;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Digests that tie a text to a model as it now is. They show a change, not a forgery. Safe for many
 * threads.
 */
public final class Seals {
  private final RelationalSpec spec;
  private @Nullable String ofModel;

  public Seals(RelationalSpec spec) {
    this.spec = spec;
  }

  public synchronized String of(String text) {
    ofModel = ofModel == null ? digest(ModelCodec.text(spec)) : ofModel;
    return digest(ofModel + text);
  }

  private static String digest(String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM has SHA-256", e);
    }
  }
}
