package gallery;

import dev.headcount.Protocol;

/** A bug: the vote is not written to disk, so a server that restarts votes again. */
@Protocol(violates = "atMostOneLeader")
public class RaftElectionForgetful extends RaftElection {
  @Override
  void restart(Server server) {
    super.restart(server);
    server.votedFor = Name.NOBODY;
  }
}
