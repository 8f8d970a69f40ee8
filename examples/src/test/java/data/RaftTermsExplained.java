package data;

import dev.headcount.Invariant;
import dev.headcount.Protocol;

/** With the invariants that make the proof a plain induction. */
@Protocol
public class RaftTermsExplained extends RaftTerms {
  @Invariant
  boolean votesAreRemembered() {
    return votes.stream()
        .allMatch(
            v ->
                v.term() < v.from().term
                    || (v.term() == v.from().term && v.from().votedFor == v.to()));
  }

  @Invariant
  boolean oneVotePerTerm() {
    return votes.stream()
        .allMatch(
            v ->
                votes.stream()
                    .noneMatch(
                        w -> w.from() == v.from() && w.term() == v.term() && w.to() != v.to()));
  }

  @Invariant
  boolean supportersVoted() {
    return servers.all(
        s ->
            s.role == Role.FOLLOWER
                || s.supporters.stream().allMatch(p -> votes.contains(new Vote(p, s, s.term))));
  }

  @Invariant
  boolean leadersHaveAMajority() {
    return servers.all(s -> s.role != Role.LEADER || 2 * s.supporters.size() > servers.size());
  }
}
