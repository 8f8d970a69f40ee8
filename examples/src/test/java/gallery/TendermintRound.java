package gallery;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.choose;
import static dev.headcount.Model.chooseBoolean;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Initial;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * One round of Tendermint among n validators, f of them Byzantine. The proposer may be one of those
 * and propose both blocks.
 */
@Protocol
public class TendermintRound {
  enum Vote {
    NOT_YET,
    NIL,
    BLOCK_A,
    BLOCK_B;

    boolean isBlock() {
      return this == BLOCK_A || this == BLOCK_B;
    }
  }

  @Process
  static class Validator {
    @EnumArray Vote prevote = Vote.NOT_YET;
    @EnumArray Vote precommit = Vote.NOT_YET;
    @EnumArray Vote decision = Vote.NOT_YET;
  }

  final Group<Validator> correct = Group.of(Validator::new);
  @Parameter int f;
  @Shared final boolean proposerEquivocates = chooseBoolean();

  int n() {
    return correct.size() + f;
  }

  @Initial
  boolean resilience() {
    return n() > 3 * f && (f > 0 || !proposerEquivocates);
  }

  /**
   * Whether so many correct votes, with those of all Byzantine validators, are more than two
   * thirds.
   */
  boolean isQuorum(int votes) {
    return 3 * (votes + f) > 2 * n();
  }

  /** A validator prevotes for the proposal that it got, or nil if it timed out. */
  @Transition
  void prevote(Validator validator) {
    assume(validator.prevote == Vote.NOT_YET);
    Vote proposal = proposerEquivocates ? choose(Vote.BLOCK_A, Vote.BLOCK_B) : Vote.BLOCK_A;
    validator.prevote = choose(proposal, Vote.NIL);
  }

  @Transition
  void precommitBlock(Validator validator, Vote block) {
    assume(validator.prevote != Vote.NOT_YET && validator.precommit == Vote.NOT_YET);
    assume(block.isBlock() && isQuorum(correct.count(v -> v.prevote == block)));
    validator.precommit = block;
  }

  @Transition
  void precommitNil(Validator validator) {
    assume(validator.prevote != Vote.NOT_YET && validator.precommit == Vote.NOT_YET);
    assume(isQuorum(correct.count(v -> v.prevote != Vote.NOT_YET)));
    validator.precommit = Vote.NIL;
  }

  @Transition
  void decide(Validator validator, Vote block) {
    assume(validator.decision == Vote.NOT_YET);
    assume(block.isBlock() && isQuorum(correct.count(v -> v.precommit == block)));
    validator.decision = block;
  }

  @Safety
  boolean agreement() {
    return correct.none(v -> v.decision == Vote.BLOCK_A)
        || correct.none(v -> v.decision == Vote.BLOCK_B);
  }

  @Reachable
  boolean decidesDespiteEquivocation() {
    return proposerEquivocates && correct.all(v -> v.decision == Vote.BLOCK_B);
  }
}
