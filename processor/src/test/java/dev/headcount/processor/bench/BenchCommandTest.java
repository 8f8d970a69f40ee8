package dev.headcount.processor.bench;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import dev.headcount.processor.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class BenchCommandTest {
  @TempDir Path folder;

  @Test
  void theBenchmarkMeasuresAndNoticesAWrongVerdict() throws IOException {
    String[] arguments = {
      "bench", "--only", "Pipeline04", "--baseline-timeout", "1", folder.toString()
    };
    PipelineFamily.write(folder);
    Path expected = folder.resolve("expected.tsv");
    Files.writeString(
        expected,
        "\uFEFF"
            + Files.readString(expected)
                .replace("finishes\tHOLDS", "finishes\tVIOLATED")
                .replace("\n", "\r\n"));
    StringWriter out = new StringWriter();
    int status = Main.run(new PrintWriter(out), new PrintWriter(new StringWriter()), arguments);
    assertThat(out.toString())
        .containsMatch(
            "Pipeline04 +10 .* 2/2 .*state equation(.|\n"
                + ")*Pipeline04.finishes is HOLDS, expected VIOLATED");
    assertThat(status).isEqualTo(1);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anotherLauncherIsTimedByTurnsAndFindsNoReports() throws IOException {
    Path models = Files.createDirectories(folder.resolve("some/family"));
    Files.writeString(models.resolve("Sample.java"), Compiled.IMPORTS + Snippets.model(""));
    Files.writeString(
        models.resolve("expected.tsv"),
        "model\tproperty\tverdict\tpeer_seconds\nSample\tsafe\tHOLDS\t1000\n");
    Path other =
        Files.writeString(
            folder.resolve("other"),
            """
            #!/bin/sh
            [ -e "$6" ] || echo '{"model":"Sample","property":"safe","verdict":"HOLDS","seconds":500}'
            """);
    assertThat(other.toFile().setExecutable(true)).isTrue();
    StringWriter out = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(new StringWriter()),
            "bench",
            "--commands-only",
            "--against",
            other.toString(),
            models.toString());
    assertThat(out.toString())
        .containsMatch(
            "some/family +- +[\\d.]+ +- +1/1 +[\\d.]+ +[1-9]\\d+ +- +- +1000.00 +[\\d.]+ +[\\d.]+"
                + " +1 models, 0 wrong");
    assertThat(out.toString())
        .containsMatch("proofs against the other launcher's .* against 500.00 s");
    assertThat(status).isEqualTo(0);
  }
}
