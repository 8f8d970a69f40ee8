package data;

import static dev.headcount.Model.assume;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.IntArray;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/** A ticket lock: threads enter in the order in which they drew their numbers. */
@Protocol
public class TicketLock {
  enum Phase {
    IDLE,
    WAITING,
    INSIDE
  }

  @Process
  static class Client {
    @EnumArray Phase phase = Phase.IDLE;
    @IntArray int ticket;
  }

  final Group<Client> clients = Group.of(Client::new);
  @Shared int nextTicket;
  @Shared int nowServing;

  @Transition
  void draw(Client c) {
    assume(c.phase == Phase.IDLE);
    c.ticket = nextTicket++;
    c.phase = Phase.WAITING;
  }

  @Transition
  void enter(Client c) {
    assume(c.phase == Phase.WAITING && c.ticket <= nowServing);
    c.phase = Phase.INSIDE;
  }

  @Transition
  void leave(Client c) {
    assume(c.phase == Phase.INSIDE);
    nowServing++;
    c.phase = Phase.IDLE;
  }

  @Safety
  boolean exclusion() {
    return clients.count(c -> c.phase == Phase.INSIDE) <= 1;
  }

  @Safety
  boolean firstComeFirstServed() {
    return clients.all(
        c ->
            c.phase != Phase.INSIDE
                || clients.none(w -> w.phase == Phase.WAITING && w.ticket < c.ticket));
  }
}
