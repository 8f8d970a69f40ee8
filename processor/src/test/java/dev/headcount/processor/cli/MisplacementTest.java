package dev.headcount.processor.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.processor.Compiled;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Models that must not pass in silence. */
class MisplacementTest {
  @TempDir Path project;
  @TempDir Path reports;

  @Test
  void aPickedModelHasNoTransitionInTheFileOfItsProcess() {
    Compiled.write(
        project.resolve("Lock.java"),
        Compiled.IMPORTS
            + """
            @Protocol class Lock {
              final Group<Node> nodes = Group.of(Node::new);
              @Fair @Transition void enter(Node n) { n.inside = true; }
              @Liveness boolean stays() { return nodes.all(n -> eventually(() -> always(() -> n.inside))); }
            }
            """);
    Compiled.write(
        project.resolve("Node.java"),
        Compiled.IMPORTS
            + "@Process class Node { @Local boolean inside; @Transition void leave() { inside ="
            + " false; } }");
    StringWriter printed = new StringWriter();
    PrintWriter out = new PrintWriter(printed);
    int status =
        Main.run(
            out,
            out,
            "check",
            "--reports",
            reports.toString(),
            "--model",
            "Lock",
            project.toString());
    assertThat(printed.toString()).containsMatch("Node.java:1: error: .*No model has this method");
    assertThat(status).isEqualTo(2);
  }

  @Test
  void aModelThatWaitsForAGeneratedClassHidesNoMisplacedProperty() {
    String model =
        """
        @Protocol class %s {
          @Process static class Node { @Local boolean on; }
          final Group<Node> nodes = Group.of(Node::new);
          @Fair @Transition void go(Node n) { %s n.on = true; }
          @Liveness boolean ends() { return eventually(() -> stuck()); }
        }
        """;
    Compiled compiled =
        Compiled.attempt(
            model.formatted("Early", ""),
            model.formatted("Late", "EarlyCounterSystem.State unused = null;"),
            "class Forgotten { @Liveness boolean never() { return false; } }");
    assertThat(compiled.models()).hasSize(2);
    assertThat(compiled.errors()).hasSize(1);
    assertThat(compiled.errors().get(0)).containsMatch("Source2.java.*No model has this method");
  }
}
