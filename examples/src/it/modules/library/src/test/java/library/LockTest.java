package library;

import dev.headcount.check.Checker;
import org.junit.jupiter.api.Test;

class LockTest {
  @Test
  void isSafe() {
    Checker.of(LockCounterSystem.system()).assertAllAsDeclared();
  }
}
