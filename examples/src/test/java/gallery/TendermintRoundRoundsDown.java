package gallery;

import dev.headcount.Protocol;

/** A bug: "more than two thirds" as at least {@code 2 * n / 3}, which Java rounds down. */
@Protocol(violates = "agreement")
public class TendermintRoundRoundsDown extends TendermintRound {
  @Override
  boolean isQuorum(int votes) {
    return votes + f >= 2 * n() / 3;
  }
}
