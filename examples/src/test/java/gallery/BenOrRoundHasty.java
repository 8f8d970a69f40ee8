package gallery;

import dev.headcount.Protocol;

/** A bug: a node may miss all of t proposals, so t are too few to decide on. */
@Protocol(violates = "decisionsStick")
public class BenOrRoundHasty extends BenOrRound {
  @Override
  int proposalsToDecide() {
    return Math.max(t, 1);
  }
}
