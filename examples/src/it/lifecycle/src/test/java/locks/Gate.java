package locks;

import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

@Protocol
class Gate {
  @Shared int passed;

  @Transition
  void pass() {
    passed++;
  }

  @Safety
  boolean natural() {
    return passed >= 0;
  }
}
