package dev.headcount.processor.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import dev.headcount.processor.command.Compilation;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Only Z3 needs a temporary folder. */
class TemporaryFolderTest {
  @TempDir Path folder;

  private Path sample(String header) {
    return Compiled.write(
        folder.resolve("Sample.java"), header + Compiled.IMPORTS + Snippets.model(""));
  }

  private String run(Path temporary, int status, String... arguments) throws Exception {
    sample("");
    Process child =
        new ProcessBuilder(
                ChildJvm.command(
                    temporary, System.getProperty("java.class.path"), Main.class, arguments))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertThat(output).doesNotContain("Exception");
    assertThat(child.waitFor()).isEqualTo(status);
    return output;
  }

  @Test
  void checkNamesAMissingFolder() throws Exception {
    Path missing = folder.resolve("nowhere");
    assertThat(run(missing, 3, "check", "Sample.java"))
        .contains("the temporary folder " + missing + " does not exist: point -Djava.io.tmpdir");
  }

  @Test
  void checkNamesAnUnwritableFolder() throws Exception {
    // Permissions would not stop root.
    Path file = Files.createFile(folder.resolve("file"));
    assertThat(run(file, 3, "check", "Sample.java"))
        .contains("the temporary folder " + file + " cannot be written");
  }

  @Test
  void exportNeedsNoFolder() throws Exception {
    assertThat(run(folder.resolve("nowhere"), 0, "export", "Sample.java")).contains("clauses.smt2");
  }

  @Test
  void classesInMemoryHaveTheirBytesAndTheirAssertions()
      throws IOException, ClassNotFoundException {
    try (Compilation compilation =
            Compilation.of(
                List.of(sample("package a.b;")),
                UTF_8,
                Compilation.Processing.MODELS,
                new PrintWriter(Writer.nullWriter()));
        InputStream bytes = compilation.loader().getResourceAsStream("a/b/Sample$Node.class")) {
      assertThat(new String(bytes.readAllBytes(), UTF_8)).contains("a/b/Sample$Node");
      assertThat(compilation.loader().loadClass("a.b.Sample").desiredAssertionStatus()).isTrue();
      assertThat(compilation.loader().getResourceAsStream("a/b/Other.class")).isNull();
    }
  }
}
