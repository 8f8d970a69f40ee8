package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Not a test: repeats the examples' checks in one JVM, and prints threads and memory as it goes.
 * docs/performance.md has the command.
 */
final class Endurance {
  private Endurance() {}

  /** Runs as many checks as the argument says. */
  public static void main(String[] arguments) throws IOException {
    List<CompiledModel> models =
        Compiled.examples().models().stream()
            .filter(model -> model.spec().className().startsWith("models."))
            .toList();
    int checks = 0;
    for (int round = 0; checks < Integer.parseInt(arguments[0]); round++) {
      for (CompiledModel model : models) {
        for (Property property : model.spec().properties()) {
          assertThat(Compiled.examples().check(model, property.name()).isAsDeclared()).isTrue();
          checks++;
        }
      }
      if (round % 6 == 0) {
        System.gc();
        System.out.println(
            checks
                + " checks: "
                + Files.readAllLines(Path.of("/proc/self/status")).stream()
                    .filter(line -> line.matches("(VmRSS|Threads):.*"))
                    .collect(joining(" ")));
      }
    }
  }
}
