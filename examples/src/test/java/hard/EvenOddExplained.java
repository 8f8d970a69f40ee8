package hard;

import dev.headcount.Invariant;
import dev.headcount.Protocol;

/** The same, with the reason stated. */
@Protocol
public class EvenOddExplained extends EvenOdd {
  @Invariant
  boolean counted() {
    int holders = callers.count(c -> c.holds) + (creatorDone ? 0 : 1);
    return refs % 2 == 0 ? refs == 2 * holders && holders > 0 : holders == 0 && refs > 0;
  }
}
