import static dev.headcount.Model.*;

import dev.headcount.*;
import dev.headcount.Process;

@Protocol
class SubGroup {
  @Process
  static class Node {
    @EnumArray boolean crashed;
  }

  @Process
  static class Leader extends Node {}

  final Group<Node> nodes = Group.of(Node::new);
  final Group<Leader> leaders = Group.of(Leader::new);

  @Transition
  void crash(Node p) {
    p.crashed = true;
  }

  @Safety
  boolean leadersLive() {
    return leaders.none(p -> p.crashed);
  }
}
