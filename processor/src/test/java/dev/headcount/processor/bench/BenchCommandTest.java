package dev.headcount.processor.bench;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.processor.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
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
}
