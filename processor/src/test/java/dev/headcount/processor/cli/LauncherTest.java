package dev.headcount.processor.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * The script, on a build whose jars are never read, and with a stand-in for the JVM that notes its
 * arguments.
 */
@EnabledOnOs(OS.LINUX)
class LauncherTest {
  @TempDir Path root;
  private Path jar;

  @BeforeEach
  void build() throws IOException {
    for (String module : List.of("annotations", "runtime", "processor")) {
      Files.createDirectories(root.resolve(module + "/src/main"));
      Files.createFile(root.resolve(module + "/pom.xml"));
    }
    Files.createFile(root.resolve("pom.xml"));
    Files.copy(Path.of("../headcount"), root.resolve("headcount"));
    Path target = Files.createDirectories(root.resolve("processor/target"));
    jar =
        Files.setLastModifiedTime(
            Files.createFile(target.resolve("headcount-processor.jar")), FileTime.fromMillis(0));
    Files.createFile(target.resolve("headcount.built"));
    Path java =
        Files.writeString(
            Files.createDirectories(root.resolve("jdk/bin")).resolve("java"),
            """
            #!/bin/sh
            echo "$@"
            [ ! -e fails ]
            """);
    assertThat(java.toFile().setExecutable(true)).isTrue();
  }

  private String launch() throws IOException {
    ProcessBuilder launcher =
        new ProcessBuilder("bash", "headcount", "--help")
            .directory(root.toFile())
            .redirectErrorStream(true);
    launcher.environment().put("JAVA_HOME", root.resolve("jdk").toString());
    return new String(launcher.start().getInputStream().readAllBytes(), UTF_8);
  }

  @Test
  void itPreparesOnceForEachBuild() throws IOException {
    assertThat(launch()).containsMatch("(?s)preparing.*SharedArchiveFile.*z3.jar.*--help");
    String again = launch();
    assertThat(again).doesNotContain("preparing");
    assertThat(again).contains("SharedArchiveFile");
    Files.setLastModifiedTime(Files.writeString(jar, "rebuilt"), FileTime.fromMillis(0));
    assertThat(launch()).contains("preparing");
  }

  @Test
  void aFailedPreparationIsToldOnceAndNotUsed() throws IOException {
    Files.createFile(root.resolve("fails"));
    assertThat(launch()).contains("starts will be slower");
    assertThat(launch()).doesNotContainMatch("headcount: |SharedArchiveFile|z3.jar");
  }

  @Test
  void itStartsWhereItCannotWrite() throws IOException {
    // Permissions would not stop root.
    Files.createFile(jar.resolveSibling("start"));
    assertThat(launch()).matches("-Xmx1g [^\n]* -cp [^ ]*headcount-processor.jar[^\n]*--help\n");
  }
}
