package liveness;

import static dev.headcount.Model.always;
import static dev.headcount.Model.assume;
import static dev.headcount.Model.eventually;
import static dev.headcount.Model.stuck;

import dev.headcount.EnumArray;
import dev.headcount.Fair;
import dev.headcount.Group;
import dev.headcount.Liveness;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Transition;

/**
 * Each raises a flag, and backs off if another is up. Nobody is ever blocked, yet all may retry for
 * ever.
 */
@Protocol(violates = "allFinish")
public class PoliteRetry {
  enum Phase {
    READY,
    FLAGGED,
    DONE
  }

  @Process
  static class Peer {
    @EnumArray Phase phase = Phase.READY;
  }

  final Group<Peer> peers = Group.of(Peer::new);

  @Fair
  @Transition
  void flag(Peer peer) {
    assume(peer.phase == Phase.READY);
    peer.phase = Phase.FLAGGED;
  }

  @Fair
  @Transition
  void look(Peer peer) {
    assume(peer.phase == Phase.FLAGGED);
    peer.phase = peers.count(p -> p.phase == Phase.FLAGGED) == 1 ? Phase.DONE : Phase.READY;
  }

  @Safety
  boolean noDeadlock() {
    return !stuck() || peers.all(p -> p.phase == Phase.DONE);
  }

  @Liveness
  boolean allFinish() {
    return eventually(() -> peers.all(p -> p.phase == Phase.DONE));
  }

  /** As under partial synchrony: it is enough that the contention stops at some time. */
  @Liveness
  boolean allFinishOnceCalm() {
    return !eventually(() -> always(() -> peers.count(p -> p.phase == Phase.FLAGGED) <= 1))
        || allFinish();
  }
}
