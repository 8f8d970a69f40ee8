package data;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.chooseBoolean;
import static dev.headcount.Model.leadsTo;

import dev.headcount.Fair;
import dev.headcount.Liveness;
import dev.headcount.Protocol;
import dev.headcount.Shared;

/**
 * Candidates can interrupt each other for ever. Raft's random time-outs make it likely that one
 * stands in a term above all others and is left alone, and that one wins.
 */
@Protocol
public class RaftTermsLive extends RaftTerms {
  @Shared Server unopposed;

  @Override
  void timeOut(Server s) {
    assume(unopposed == null);
    super.timeOut(s);
    if (servers.all(o -> o == s || o.term < s.term) && chooseBoolean()) {
      unopposed = s;
    }
  }

  @Fair
  @Override
  void onRequest(Server s) {
    super.onRequest(s);
  }

  @Fair
  @Override
  void onVote() {
    super.onVote();
  }

  @Liveness
  boolean unopposedCandidateWins() {
    return leadsTo(
        () -> unopposed != null, () -> unopposed != null && unopposed.role == Role.LEADER);
  }
}
