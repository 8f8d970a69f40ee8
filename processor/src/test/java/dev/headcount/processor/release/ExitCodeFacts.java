package dev.headcount.processor.release;

import dev.headcount.processor.Compiled;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The exit code of each command in a list. There, IN is the models' folder and OUT a new one. */
final class ExitCodeFacts {
  private ExitCodeFacts() {}

  static List<String> observe(Path commands, Path models) throws IOException {
    // Most of the time goes to waiting for the JVMs that bench starts.
    return Files.readAllLines(commands).parallelStream()
        .map(command -> command + " exits with " + run(command, models))
        .toList();
  }

  private static int run(String command, Path models) {
    return Invocation.of(
            Stream.of(command.split(" "))
                .map(
                    word ->
                        word.equals("OUT")
                            ? Compiled.freshFolder()
                            : word.startsWith("IN/")
                                ? models.resolve(word.substring("IN/".length()))
                                : word)
                .toArray())
        .status();
  }
}
