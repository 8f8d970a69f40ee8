package frozen;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/** Its property is false, but the shortest run is too long to find. */
@Protocol
public class Endless {
  @Process
  static class Node {
    @EnumArray boolean seen;
  }

  final Group<Node> nodes = Group.of(Node::new);
  @Shared int total;

  @Transition
  void count(Node node) {
    node.seen = true;
    total++;
  }

  @Safety
  boolean small() {
    return total < 2_000_000_000;
  }
}
