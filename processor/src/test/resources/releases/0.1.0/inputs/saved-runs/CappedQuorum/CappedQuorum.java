package models;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.choose;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Transition;

/**
 * A bug that no small cluster shows: the quorum is capped at 50, so 100 voters can elect two
 * leaders.
 */
@Protocol(violates = "oneWinner")
public class CappedQuorum {
  enum Ballot {
    BLANK,
    LEFT,
    RIGHT
  }

  static final int MAX_QUORUM = 50;

  @Process
  static class Voter {
    @EnumArray Ballot ballot = Ballot.BLANK;
  }

  final Group<Voter> voters = Group.of(Voter::new);

  @Transition
  void vote(Voter voter) {
    assume(voter.ballot == Ballot.BLANK);
    voter.ballot = choose(Ballot.LEFT, Ballot.RIGHT);
  }

  boolean wins(Ballot side) {
    return voters.count(v -> v.ballot == side) >= Math.min(voters.size() / 2 + 1, MAX_QUORUM);
  }

  @Safety
  boolean oneWinner() {
    return !(wins(Ballot.LEFT) && wins(Ballot.RIGHT));
  }
}
