package dev.headcount.processor.release;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The command line and the manual name the pom's version. */
class VersionTest {
  private static List<String> find(String pattern, String file) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(Path.of(file)))
        .results()
        .map(match -> match.group(1))
        .distinct()
        .toList();
  }

  private static String version() throws IOException {
    return find("<version>(.*)</version>", "../pom.xml").get(0);
  }

  @Test
  void theCommandLineHasIt() throws IOException {
    assertThat(Invocation.of("--version").out().strip()).isEqualTo("Headcount " + version());
    assertThat(Invocation.of("check", "--version").out().strip())
        .isEqualTo("Headcount " + version());
  }

  @ParameterizedTest
  @ValueSource(strings = {"../docs/usage.md", "../docs/tutorial.md"})
  void theManualHasIt(String page) throws IOException {
    assertThat(find("headcount-\\w+(?::|</artifactId>\\s*<version>)([^\"<]+)", page))
        .containsExactly(version());
  }
}
