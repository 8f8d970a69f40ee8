package dev.headcount.internal.report;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReportFolderTest {
  @ParameterizedTest
  @CsvSource({
    "aux, aux-",
    "Con, Con-",
    "NUL, NUL-",
    "com1, com1-",
    "lpt9, lpt9-",
    "prn.Queue, prn-.Queue",
    "conin$, conin$-",
    "auxiliary, auxiliary",
    "com.example.Aux, com.example.Aux"
  })
  void noFolderHasTheNameOfAWindowsDevice(String name, String folder) {
    assertThat(ReportFolder.safeName(name)).isEqualTo(folder);
  }

  @Test
  void propertiesThatDifferOnlyInCaseGetFoldersOfTheirOwn() {
    Specification lock = LockSystem.safe().spec;
    Property first = lock.properties().get(0);
    List<Property> alike =
        Stream.of("safe", "other", "Safe")
            .map(
                name ->
                    new Property(
                        name,
                        first.kind(),
                        first.site(),
                        first.formula(),
                        false,
                        List.of(),
                        first.breached()))
            .toList();
    ReportFolder folder =
        new ReportFolder(
            Path.of("reports"),
            new Specification(
                lock.className(),
                lock.simpleName(),
                lock.roles(),
                lock.fields(),
                lock.start(),
                lock.initials(),
                lock.transitions(),
                lock.breaches(),
                alike,
                lock.monitors(),
                lock.counters()));
    assertThat(
            alike.stream()
                .map(property -> folder.of(property.name()).getFileName().toString())
                .toList())
        .containsExactly("safe", "other", "Safe-2")
        .inOrder();
  }
}
