package drafts;

import static dev.headcount.Model.assume;

import dev.headcount.Group;
import dev.headcount.Local;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;
import java.util.Optional;

/** Leases that expire by the clock. */
@Protocol(violates = "oneBeliever")
public class TimedLease {
  static final long TTL_MILLIS = 30_000L;

  record Lease(long token, long expiresAt) {}

  @Process
  static class Client {
    @Local Optional<Lease> lease = Optional.empty();
  }

  final Group<Client> clients = Group.of(Client::new);
  @Shared long now;
  @Shared long lockedUntil;
  @Shared long lastToken;
  @Shared long storedToken;

  @Transition
  void tick(int millis) {
    assume(millis > 0);
    now += millis;
  }

  @Transition
  void acquire(Client c) {
    assume(c.lease.isEmpty() && now >= lockedUntil);
    lockedUntil = now + TTL_MILLIS;
    c.lease = Optional.of(new Lease(++lastToken, lockedUntil));
  }

  @Transition
  void write(Client c) {
    assume(c.lease.isPresent());
    storedToken = Math.max(storedToken, c.lease.get().token());
    c.lease = Optional.empty();
  }

  @Safety
  boolean oneBeliever() {
    return clients.count(c -> c.lease.isPresent()) <= 1;
  }

  @Safety
  boolean oneValidLease() {
    return clients.count(c -> c.lease.isPresent() && c.lease.get().expiresAt() > now) <= 1;
  }

  @Safety
  boolean uniqueTokens() {
    return clients.all(
        a -> clients.all(b -> a == b || a.lease.isEmpty() || !a.lease.equals(b.lease)));
  }
}
