package gallery;

import dev.headcount.Protocol;

/** A bug: two majorities of echoes may share only Byzantine nodes. */
@Protocol(violates = "consistency")
public class ReliableBroadcastMajority extends ReliableBroadcast {
  @Override
  boolean isEchoQuorum(int echoes) {
    return 2 * echoes > n();
  }
}
