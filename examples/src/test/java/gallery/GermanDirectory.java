package gallery;

import static dev.headcount.Model.assume;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * German's directory protocol: a home node grants shared or exclusive copies of a line, and first
 * invalidates the copies that are in the way.
 */
@Protocol
public class GermanDirectory {
  enum Access {
    NONE,
    SHARED,
    EXCLUSIVE
  }

  enum Command {
    NONE,
    INVALIDATE,
    GRANT_SHARED,
    GRANT_EXCLUSIVE
  }

  @Process
  static class Client {
    @EnumArray Access cache = Access.NONE;

    // The three channels between this client and home.
    @EnumArray Access request = Access.NONE;
    @EnumArray Command command = Command.NONE;
    @EnumArray boolean acknowledging;

    // Home's directory entry for this client.
    @EnumArray boolean sharer;
    @EnumArray boolean toInvalidate;
  }

  final Group<Client> clients = Group.of(Client::new);
  @Shared Client served;
  @Shared Access serving = Access.NONE;
  @Shared boolean exclusiveGranted;

  @Transition
  void ask(Client client, Access wanted) {
    assume(client.request == Access.NONE && wanted.compareTo(client.cache) > 0);
    client.request = wanted;
  }

  @Transition
  void pickRequest(Client client) {
    assume(serving == Access.NONE && client.request != Access.NONE);
    serving = client.request;
    client.request = Access.NONE;
    served = client;
    clients.forEach(c -> c.toInvalidate = c.sharer);
  }

  @Transition
  void invalidate(Client client) {
    assume(client.toInvalidate && client.command == Command.NONE);
    assume(serving == Access.EXCLUSIVE || (serving == Access.SHARED && exclusiveGranted));
    client.command = Command.INVALIDATE;
    client.toInvalidate = false;
  }

  @Transition
  void obey(Client client) {
    assume(client.command != Command.NONE && !client.acknowledging);
    client.cache =
        switch (client.command) {
          case GRANT_SHARED -> Access.SHARED;
          case GRANT_EXCLUSIVE -> Access.EXCLUSIVE;
          default -> Access.NONE;
        };
    client.acknowledging = client.command == Command.INVALIDATE;
    client.command = Command.NONE;
  }

  @Transition
  void takeAcknowledgement(Client client) {
    assume(client.acknowledging && serving != Access.NONE);
    client.acknowledging = false;
    client.sharer = false;
    exclusiveGranted = false;
  }

  boolean othersAreOut() {
    return clients.none(c -> c.sharer);
  }

  @Transition
  void grant(Client client) {
    assume(client == served && serving != Access.NONE && client.command == Command.NONE);
    assume(!exclusiveGranted && (serving == Access.SHARED || othersAreOut()));
    exclusiveGranted = serving == Access.EXCLUSIVE;
    client.command = exclusiveGranted ? Command.GRANT_EXCLUSIVE : Command.GRANT_SHARED;
    client.sharer = true;
    serving = Access.NONE;
  }

  @Safety
  boolean coherence() {
    return clients.all(
        c ->
            c.cache != Access.EXCLUSIVE
                || clients.all(other -> other == c || other.cache == Access.NONE));
  }

  @Reachable
  boolean twoReaders() {
    return clients.count(c -> c.cache == Access.SHARED) > 1;
  }
}
