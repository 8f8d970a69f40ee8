package dev.headcount.internal.solver;

import static com.google.common.truth.Truth.assertThat;

import com.microsoft.z3.Version;
import org.junit.jupiter.api.Test;

class Z3LibraryTest {
  @Test
  void theLoadErrorDescribesTheBundledVersion() {
    Z3Library.load();
    assertThat(Version.getString()).startsWith(Z3Library.VERSION + ".");
  }
}
