package data;

import dev.headcount.Invariant;
import dev.headcount.Protocol;

/** With the invariants that make the proof a plain induction. */
@Protocol
public class PaxosExplained extends Paxos {
  boolean isVoteOrNone(Acceptor a, int ballot, int value) {
    return ballot == 0 || voted(a, new Proposal(ballot, value));
  }

  @Invariant
  boolean oneProposalPerBallot() {
    return proposals.stream()
        .allMatch(
            p ->
                p.ballot() > 0
                    && proposals.stream().allMatch(q -> q.ballot() != p.ballot() || q.equals(p)));
  }

  @Invariant
  boolean votesFollowProposals() {
    return votes.stream()
        .allMatch(
            v -> proposals.contains(v.proposal()) && v.proposal().ballot() <= v.from().votedIn);
  }

  @Invariant
  boolean acceptorsRemember() {
    return acceptors.all(
        a -> 0 <= a.votedIn && a.votedIn <= a.promised && isVoteOrNone(a, a.votedIn, a.value));
  }

  @Invariant
  boolean promisesAreTrue() {
    return promises.stream()
        .allMatch(
            m ->
                m.votedIn() < m.ballot()
                    && m.ballot() <= m.from().promised
                    && m.ballot() > 0
                    && isVoteOrNone(m.from(), m.votedIn(), m.value()));
  }

  @Invariant
  boolean promisesAreKept() {
    return promises.stream()
        .allMatch(
            m ->
                votes.stream()
                    .noneMatch(
                        v ->
                            v.from() == m.from()
                                && m.votedIn() < v.proposal().ballot()
                                && v.proposal().ballot() < m.ballot()));
  }

  @Invariant
  boolean proposalsWerePromised() {
    return proposals.stream().allMatch(p -> majority(a -> a.promised >= p.ballot()));
  }

  @Invariant
  boolean overruledCannotBeChosen() {
    return proposals.stream()
        .allMatch(
            p ->
                proposals.stream().noneMatch(q -> q.ballot() > p.ballot() && q.value() != p.value())
                    || majority(a -> a.promised > p.ballot() && !voted(a, p)));
  }
}
