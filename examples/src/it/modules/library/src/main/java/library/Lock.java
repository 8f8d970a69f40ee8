package library;

import static dev.headcount.Model.assume;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Transition;

@Protocol
public class Lock {
  @Process
  static class Client {
    @EnumArray boolean inside;
  }

  final Group<Client> clients = Group.of(Client::new);

  @Transition
  void enter(Client client) {
    assume(clients.none(c -> c.inside));
    client.inside = true;
  }

  @Safety
  boolean exclusive() {
    return clients.count(c -> c.inside) <= 1;
  }
}
