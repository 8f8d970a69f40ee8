package dev.headcount.internal.report;

import static com.google.common.truth.Truth.assertThat;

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
}
