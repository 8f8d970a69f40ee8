import static dev.headcount.Model.*;

import dev.headcount.*;
import dev.headcount.Process;

@Protocol
class OuterNew {
  @Process
  class Node {
    @EnumArray boolean b;
  }

  @Shared boolean hit;

  OuterNew self() {
    hit = true;
    return this;
  }

  final Group<Node> nodes = Group.of(() -> self().new Node());

  @Transition
  void t(Node p) {
    p.b = true;
  }

  @Safety
  boolean never() {
    return !hit;
  }
}
