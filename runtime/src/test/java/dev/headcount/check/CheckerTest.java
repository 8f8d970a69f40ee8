package dev.headcount.check;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.internal.fixture.Lock;
import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.system.ModelCodec;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckerTest {
  private static CounterSystem system(LockSystem lock) {
    return CounterSystem.load(Lock.class, ModelCodec.encode(lock.model));
  }

  @Test
  void aViolationIsAFailureWhoseRunReplays(@TempDir Path reports) {
    Checker checker = Checker.of(system(LockSystem.broken())).withReports(reports);
    AssertionError failure = assertThrows(AssertionError.class, checker::assertAllAsDeclared);
    assertThat(failure)
        .hasMessageThat()
        .startsWith(
            checker.replay(
                reports.resolve(Lock.Roomy.class.getName()).resolve("exclusive/run.json")));
    assertThrows(IllegalArgumentException.class, () -> checker.check("missing"));
  }

  @Test
  void theCounterSystemAnswersByName() {
    CounterSystem system = system(LockSystem.safe());
    Map<String, Long> idle = Map.of("clients.size()", 1L, "#Client{inside=false}", 1L);
    Map<String, Long> busy =
        Map.of("clients.size()", 1L, "#Client{inside=true}", 1L, "holders", 1L);
    assertThat(
            List.of(
                system.isInitial(idle),
                system.isInitial(busy),
                system.canStep(idle, busy),
                system.canStep(busy, busy)))
        .containsExactly(true, false, true, false)
        .inOrder();
  }
}
