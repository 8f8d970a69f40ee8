package client;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Transition;

@Protocol(violates = "exclusive")
public class Lock {
  @Process
  static class Client {
    @EnumArray boolean inside;
  }

  final Group<Client> clients = Group.of(Client::new);

  @Transition
  void enter(Client client) {
    client.inside = true;
  }

  @Safety
  boolean exclusive() {
    return clients.count(c -> c.inside) <= 1;
  }
}
