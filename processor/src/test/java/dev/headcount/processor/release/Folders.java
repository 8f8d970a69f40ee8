package dev.headcount.processor.release;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Lists files, in an order and a spelling that are the same on every system. */
final class Folders {
  private Folders() {}

  /** The files at any depth, relative to the folder. */
  static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString().replace(File.separatorChar, '/'))
          .sorted()
          .toList();
    }
  }

  static List<Path> sources(Path folder) throws IOException {
    return names(folder).stream()
        .filter(name -> name.endsWith(".java"))
        .map(folder::resolve)
        .toList();
  }
}
