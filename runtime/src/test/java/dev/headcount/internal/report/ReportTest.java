package dev.headcount.internal.report;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.draw.Html;
import dev.headcount.internal.fixture.Lock;
import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.bounded.Unrolling;
import dev.headcount.internal.prove.horn.Spacer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportTest {
  @TempDir Path reports;

  private String check(LockSystem lock) {
    ReportingVerifier verifier =
        new ReportingVerifier(
            lock.model,
            Lock.class.getClassLoader(),
            new Portfolio(List.of(new Unrolling(), new Spacer())),
            reports,
            line -> {});
    return verifier.explain(verifier.check(lock.property(), Duration.ofMinutes(1)));
  }

  private List<String> files() throws IOException {
    try (Stream<Path> all = Files.walk(reports)) {
      return all.filter(Files::isRegularFile).map(file -> file.getFileName().toString()).toList();
    }
  }

  @Test
  void aProofIsFiledWithWhatItRestsOn() throws IOException {
    assertThat(check(LockSystem.safe()))
        .containsMatch("^Lock.exclusive holds .*\n\nCross-examined on your Java code");
    assertThat(files())
        .containsExactly(
            "index.html", "index.html", "certificate.smt2", "local-states.smt2", "proof.json");
  }

  @Test
  void alikeStepsAreFoldedAndTheRunIsFiled() throws IOException {
    assertThat(check(LockSystem.broken()))
        .containsMatch(
            "1-2 enter ×2 +clients 1-2 +inside false → true, visits 0 → 1\n"
                + " +shared +holders 0 → 2");
    assertThat(files())
        .containsExactly(
            "index.html", "index.html", "run.svg", "run.json", "run.itf.json", "search.json");
  }

  @Test
  void textNeverBecomesMarkupOrAPath() {
    assertThat(Html.element("p", "<b title=\"&\">").markup())
        .isEqualTo("<p>&lt;b title=&quot;&amp;&quot;&gt;</p>");
    assertThat(ReportFolder.safeName("a/größe")).isEqualTo("a-2f-gr-f6--df-e");
  }
}
