package gallery;

import dev.headcount.Protocol;

/**
 * A bug: t + 1 supporters show that one is correct, but not that the king has heard of the value.
 */
@Protocol(violates = {"agreement", "settles"})
public class PhaseKingTooSure extends PhaseKingLive {
  @Override
  boolean isSure(int supporters) {
    return supporters > t;
  }
}
