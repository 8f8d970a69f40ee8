package frozen;

import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Shared;
import dev.headcount.Transition;

/** 121 variables, the fewest for which State holds a map. */
@Protocol
public class Wider extends Wide {
  @Shared boolean lit;

  @Transition
  void light() {
    lit = true;
  }

  @Reachable
  boolean isLit() {
    return lit;
  }
}
