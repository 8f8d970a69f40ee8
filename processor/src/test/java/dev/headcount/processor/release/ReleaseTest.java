package dev.headcount.processor.release;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each line of each release's record still holds. A failure is mended in the code, never there. */
class ReleaseTest {
  static Stream<Arguments> records() throws IOException {
    return Release.in(Release.ALL).stream()
        .flatMap(
            release -> Stream.of(Subject.values()).map(subject -> Arguments.of(release, subject)));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("records")
  void stillHolds(Release release, Subject subject) throws Exception {
    assumeTrue(subject.isObservable());
    List<String> facts = subject.facts(release.inputs());
    List<String> broken = release.broken(subject, facts);
    if (!broken.isEmpty()) {
      List<String> added = new ArrayList<>(facts);
      added.removeAll(Files.readAllLines(release.file(subject)));
      throw new AssertionError(
          "Release "
              + release
              + " promised what no longer holds:\n"
              + String.join("\n", broken)
              + (added.isEmpty() ? "" : "\nNew since then:\n" + String.join("\n", added)));
    }
  }

  @Test
  void aLostFactIsNamedAndANewOneIsFine(@TempDir Path folder) throws IOException {
    Release release = new Release(folder);
    Path file = Files.write(release.file(Subject.OPTIONS), List.of("kept", "lost"));
    assertThat(release.broken(Subject.OPTIONS, List.of("new", "kept")))
        .containsExactly(file + ":2: lost");
  }

  @Test
  void aRecordIsNeverOverwritten(@TempDir Path releases) throws IOException {
    Release release = new Release(Files.createDirectory(releases.resolve("1.0.0")));
    Path file = Files.writeString(release.file(Subject.OPTIONS), "promised");
    assertThrows(FileAlreadyExistsException.class, () -> Recorder.write(releases, "1.0.0"));
    assertThat(Files.readString(file)).isEqualTo("promised");
  }
}
