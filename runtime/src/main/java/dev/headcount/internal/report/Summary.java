package dev.headcount.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.headcount.internal.verify.VerificationResult;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the index says of a model. It is stored as the mark of the model's page, so the two cannot
 * disagree.
 */
record Summary(String model, List<Entry> properties) {
  private static final String FORMAT = "model-1";
  private static final String NAME = "(?:[\\w.*+-]|%[0-9A-F]{2})++";
  private static final Pattern MODEL = Pattern.compile(NAME);
  private static final Pattern ENTRY =
      Pattern.compile("(" + NAME + "):(HOLDS|VIOLATED|UNKNOWN|):(true|false)");

  /** A property, whose status is null if it was not checked. */
  record Entry(String name, VerificationResult.@Nullable Status status, boolean isAsDeclared) {
    boolean needsAttention() {
      return status != null && !isAsDeclared;
    }
  }

  String mark() {
    StringJoiner mark = new StringJoiner(" ").add(FORMAT).add(URLEncoder.encode(model, UTF_8));
    for (Entry entry : properties) {
      mark.add(
          URLEncoder.encode(entry.name(), UTF_8)
              + ":"
              + Objects.toString(entry.status(), "")
              + ":"
              + entry.isAsDeclared());
    }
    return mark.toString();
  }

  /** Nothing, if the mark is damaged or of another format. */
  static Optional<Summary> of(String mark) {
    List<String> words = List.of(mark.split(" ", -1));
    if (words.size() < 2
        || !words.get(0).equals(FORMAT)
        || !MODEL.matcher(words.get(1)).matches()) {
      return Optional.empty();
    }
    List<Entry> properties = new ArrayList<>();
    for (String word : words.subList(2, words.size())) {
      Matcher entry = ENTRY.matcher(word);
      if (!entry.matches()) {
        return Optional.empty();
      }
      properties.add(
          new Entry(
              URLDecoder.decode(entry.group(1), UTF_8),
              entry.group(2).isEmpty() ? null : VerificationResult.Status.valueOf(entry.group(2)),
              Boolean.parseBoolean(entry.group(3))));
    }
    return Optional.of(new Summary(URLDecoder.decode(words.get(1), UTF_8), properties));
  }
}
