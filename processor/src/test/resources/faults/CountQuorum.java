import static dev.headcount.Model.*;

import dev.headcount.*;
import dev.headcount.Process;

@Protocol
class CountQuorum {
  @Process
  static class Node {
    @EnumArray boolean voted;
    @EnumArray boolean starved;
  }

  final Group<Node> nodes = Group.of(Node::new);

  @Transition
  void vote(Node p) {
    p.voted = true;
  }

  @Transition
  void hear(Node p) {
    assume(!p.voted);
    int votes = nodes.count(q -> q.voted);
    int count = chooseInt(0, votes);
    if (count < votes) p.starved = true;
  }

  @Safety
  boolean hearsAll() {
    return nodes.none(q -> q.starved);
  }
}
