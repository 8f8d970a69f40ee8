package dev.headcount.processor.release;

import static com.google.common.truth.Truth.assertWithMessage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The record of a release: a text file for each {@link Subject}, with one fact a line, and the
 * frozen inputs on which the facts were observed.
 */
record Release(Path folder) {
  static final Path ALL = Path.of("src/test/resources/releases");

  /** The releases in a folder, oldest first. */
  static List<Release> in(Path releases) throws IOException {
    try (Stream<Path> folders = Files.list(releases)) {
      return folders
          .filter(Files::isDirectory)
          .map(Release::new)
          .sorted(Comparator.comparing(Release::numbers, Arrays::compare))
          .toList();
    }
  }

  private int[] numbers() {
    return Pattern.compile("\\d+")
        .matcher(toString())
        .results()
        .mapToInt(number -> Integer.parseInt(number.group()))
        .toArray();
  }

  Path inputs() {
    return folder.resolve("inputs");
  }

  Path file(Subject subject) {
    return folder.resolve(subject.name().toLowerCase(Locale.ROOT).replace('_', '-') + ".txt");
  }

  /** The recorded lines that are not among the given facts, each after its file and number. */
  List<String> broken(Subject subject, List<String> facts) throws IOException {
    List<String> lines = Files.readAllLines(file(subject));
    assertWithMessage("the lines of %s", file(subject)).that(lines).isNotEmpty();
    List<String> broken = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      if (!facts.contains(lines.get(i))) {
        broken.add(file(subject) + ":" + (i + 1) + ": " + lines.get(i));
      }
    }
    return broken;
  }

  @Override
  public String toString() {
    return folder.getFileName().toString();
  }
}
