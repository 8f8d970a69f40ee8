import static dev.headcount.Model.*;

import dev.headcount.*;
import dev.headcount.Process;

@Protocol
class CountReach {
  @Process
  static class Node {
    @EnumArray boolean missed;
  }

  final Group<Node> nodes = Group.of(Node::new);

  @Transition
  void receive(Node p) {
    int count = chooseInt(0, nodes.size());
    if (count < nodes.count(q -> q != p && !q.missed)) p.missed = true;
  }

  @Reachable
  boolean someMissed() {
    return nodes.any(q -> q.missed);
  }
}
