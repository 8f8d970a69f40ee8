package data;

import static dev.headcount.Model.leadsTo;

import dev.headcount.Fair;
import dev.headcount.Invariant;
import dev.headcount.Liveness;
import dev.headcount.Protocol;

/** Weak fairness is enough for a ticket lock. The proof needs to be told that no number is lost. */
@Protocol
public class TicketLockLive extends TicketLock {
  @Fair
  @Override
  void enter(Client c) {
    super.enter(c);
  }

  @Fair
  @Override
  void leave(Client c) {
    super.leave(c);
  }

  boolean isHeld(int ticket) {
    return clients.any(c -> c.phase != Phase.IDLE && c.ticket == ticket);
  }

  @Invariant
  boolean ticketsAreInRange() {
    return nowServing <= nextTicket
        && clients.all(
            c ->
                c.phase == Phase.IDLE
                    || (nowServing <= c.ticket
                        && c.ticket < nextTicket
                        && (c.phase == Phase.WAITING || c.ticket == nowServing)));
  }

  @Invariant
  boolean ticketsDiffer() {
    return clients.all(
        c ->
            clients.all(
                d ->
                    c == d
                        || c.phase == Phase.IDLE
                        || d.phase == Phase.IDLE
                        || c.ticket != d.ticket));
  }

  @Invariant
  boolean noGap() {
    return (nowServing == nextTicket || isHeld(nowServing))
        && clients.all(
            c -> c.phase == Phase.IDLE || c.ticket + 1 == nextTicket || isHeld(c.ticket + 1));
  }

  @Liveness
  boolean nobodyStarves() {
    return clients.all(c -> leadsTo(() -> c.phase == Phase.WAITING, () -> c.phase == Phase.INSIDE));
  }
}
