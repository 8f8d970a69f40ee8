package dev.headcount.processor.bench;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.report.ReportFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A generated family of threshold protocols whose local states and transitions grow with the number
 * of stages.
 */
final class PipelineFamily {
  private static final List<Integer> STAGES = List.of(4, 8, 16, 40);

  private PipelineFamily() {}

  /** Writes the models and their {@code expected.tsv} into a folder. */
  static void write(Path folder) throws IOException {
    StringBuilder expected = new StringBuilder("family\tmodel\tproperty\tverdict\n");
    for (int stages : STAGES) {
      String name = String.format(Locale.ROOT, "Pipeline%02d", stages);
      ReportFolder.write(folder.resolve(name + ".java"), source(name, stages));
      expected.append(
          "pipeline\t%s\tagreement\tHOLDS\npipeline\t%s\tfinishes\tHOLDS\n".formatted(name, name));
    }
    ReportFolder.write(folder.resolve("expected.tsv"), expected.toString());
  }

  /**
   * Nodes vote for one of two values, and in each later stage pass on a value that has a quorum in
   * the stage before.
   */
  private static String source(String name, int stages) {
    String constants =
        IntStream.rangeClosed(0, stages).mapToObj(stage -> "S" + stage).collect(joining(", "));
    String transitions =
        IntStream.range(1, stages)
            .mapToObj(
                stage ->
                    """
                      @Transition void stage$next(Node p, boolean value) {
                        assume(p.stage == Stage.S$stage && 2 * (sent(Stage.S$stage, value) + f) > nodes.size() + f + t);
                        p.stage = Stage.S$next;
                        p.value = value;
                        if (value) yes$next++; else no$next++;
                      }
                    """
                        .replace("sent(Stage.S$stage, value)", "(value ? yes$stage : no$stage)")
                        .replace("$stage", String.valueOf(stage))
                        .replace("$next", String.valueOf(stage + 1)))
            .collect(joining());
    String shared =
        IntStream.rangeClosed(1, stages)
            .mapToObj(stage -> "yes" + stage + ", no" + stage)
            .collect(joining(", "));
    return """
    import static dev.headcount.Model.*;
    import dev.headcount.*;
    import dev.headcount.Process;

    @Protocol class $name {
      enum Stage { $constants }
      @Process static class Node { @EnumArray Stage stage = Stage.S0; @EnumArray boolean value = chooseBoolean(); }
      final Group<Node> nodes = Group.of(Node::new);
      @Parameter int t, f;
      @Shared int $shared;
      @Initial boolean resilience() { return nodes.size() + f > 3 * t && f <= t; }
      @Transition void vote(Node p) { assume(p.stage == Stage.S0); p.stage = Stage.S1; if (p.value) yes1++; else no1++; }
    $transitions
      @Safety boolean agreement() { return yes$last == 0 || no$last == 0; }
      @Reachable boolean finishes() { return yes$last > 0; }
    }
    """
        .replace("$name", name)
        .replace("$constants", constants)
        .replace("$shared", shared)
        .replace("$transitions", transitions)
        .replace("$last", String.valueOf(stages));
  }
}
