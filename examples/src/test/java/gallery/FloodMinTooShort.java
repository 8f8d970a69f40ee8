package gallery;

import dev.headcount.Protocol;

/** A bug: with t rounds, every round may have a crash. */
@Protocol(violates = "agreement")
public class FloodMinTooShort extends FloodMin {
  @Override
  int roundsNeeded() {
    return Math.max(t, 1);
  }
}
