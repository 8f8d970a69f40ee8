package gallery;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.choose;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Transition;

@Protocol(violates = "someoneWins")
public class Election {
  enum Ballot {
    BLANK,
    LEFT,
    RIGHT
  }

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
    return voters.count(v -> v.ballot == side) > voters.size() / 2;
  }

  @Safety
  boolean oneWinner() {
    return !(wins(Ballot.LEFT) && wins(Ballot.RIGHT));
  }

  @Safety
  boolean someoneWins() {
    boolean closed = voters.size() > 0 && voters.none(v -> v.ballot == Ballot.BLANK);
    return !closed || wins(Ballot.LEFT) || wins(Ballot.RIGHT);
  }
}
