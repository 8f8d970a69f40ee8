package frozen;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.chooseBoolean;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/** The run of Broken fits, but violates nothing. */
@Protocol
public class Roomy {
  @Process
  static class Node {
    @EnumArray boolean inside;
  }

  final Group<Node> nodes = Group.of(Node::new);
  @Parameter int patience;
  @Shared boolean taken;

  @Transition
  void enter(Node node) {
    assume(chooseBoolean());
    node.inside = true;
    taken = true;
  }

  @Safety
  boolean exclusive() {
    return nodes.count(node -> node.inside) <= 2;
  }
}
