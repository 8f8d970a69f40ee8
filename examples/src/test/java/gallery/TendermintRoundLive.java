package gallery;

import static dev.headcount.Model.always;
import static dev.headcount.Model.assume;
import static dev.headcount.Model.eventually;

import dev.headcount.Fair;
import dev.headcount.Liveness;
import dev.headcount.Protocol;
import dev.headcount.Transition;

/** Byzantine validators may stay silent, so only the steps that correct votes allow are fair. */
@Protocol
public class TendermintRoundLive extends TendermintRound {
  @Fair
  @Override
  void prevote(Validator validator) {
    super.prevote(validator);
  }

  @Fair
  @Transition
  void precommitUnaided(Validator validator, Vote block) {
    assume(isQuorum(correct.count(v -> v.prevote == block) - f));
    precommitBlock(validator, block);
  }

  @Fair
  @Transition
  void decideUnaided(Validator validator, Vote block) {
    assume(isQuorum(correct.count(v -> v.precommit == block) - f));
    decide(validator, block);
  }

  /** Partial synchrony promises a round with a correct proposer in which nobody times out. */
  @Liveness
  boolean aTimelyRoundDecides() {
    boolean timely =
        always(() -> correct.none(v -> v.prevote == Vote.NIL || v.precommit == Vote.NIL));
    return proposerEquivocates
        || !timely
        || eventually(() -> correct.all(v -> v.decision.isBlock()));
  }
}
