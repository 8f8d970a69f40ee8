package dev.headcount.processor.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Starts a JVM as the launcher does, with a temporary folder of its own. */
final class ChildJvm {
  private ChildJvm() {}

  static List<String> command(
      Path temporary, String classPath, Class<?> main, String... arguments) {
    return Stream.concat(
            Stream.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                classPath,
                main.getName()),
            Stream.of(arguments))
        .toList();
  }
}
