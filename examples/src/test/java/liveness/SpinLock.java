package liveness;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.leadsTo;

import dev.headcount.EnumArray;
import dev.headcount.Fair;
import dev.headcount.Group;
import dev.headcount.Liveness;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Shared;
import dev.headcount.Transition;

/** A test-and-set lock makes progress, but one thread can be overtaken for ever. */
@Protocol(violates = "nobodyStarves")
public class SpinLock {
  enum Phase {
    IDLE,
    WAITING,
    INSIDE
  }

  @Process
  static class Client {
    @EnumArray Phase phase = Phase.IDLE;
  }

  final Group<Client> clients = Group.of(Client::new);
  @Shared boolean locked;

  @Transition
  void request(Client c) {
    assume(c.phase == Phase.IDLE);
    c.phase = Phase.WAITING;
  }

  @Fair
  @Transition
  void enter(Client c) {
    assume(c.phase == Phase.WAITING && !locked);
    locked = true;
    c.phase = Phase.INSIDE;
  }

  @Fair
  @Transition
  void leave(Client c) {
    assume(c.phase == Phase.INSIDE);
    locked = false;
    c.phase = Phase.IDLE;
  }

  @Liveness
  boolean someoneEnters() {
    return leadsTo(
        () -> clients.any(c -> c.phase == Phase.WAITING),
        () -> clients.any(c -> c.phase == Phase.INSIDE));
  }

  @Liveness
  boolean nobodyStarves() {
    return clients.all(c -> leadsTo(() -> c.phase == Phase.WAITING, () -> c.phase == Phase.INSIDE));
  }
}
