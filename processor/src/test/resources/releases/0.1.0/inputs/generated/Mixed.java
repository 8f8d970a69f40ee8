package frozen;

import static dev.headcount.Model.assume;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Invariant;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * Each kind of component and of property, two groups, and names that State cannot use as they are.
 */
@Protocol
public class Mixed {
  public enum Phase {
    OPEN,
    HALF_SHUT
  }

  private enum Secret {
    KEPT,
    TOLD
  }

  @Process
  static class Node {
    @EnumArray Phase phase = Phase.OPEN;
    @EnumArray boolean done;
  }

  @Process
  static class Judge {
    @EnumArray boolean awake;
  }

  final Group<Node> nodes = Group.of(Node::new);
  final Group<Judge> judges = Group.of(Judge::new);

  @Parameter(min = 1)
  int quorum;

  @Shared int values;
  @Shared boolean locked;
  @Shared Phase door = Phase.OPEN;
  @Shared private Secret secret = Secret.KEPT;

  @Transition
  void shut(Node node) {
    assume(!locked && door == Phase.OPEN);
    node.phase = Phase.HALF_SHUT;
    values++;
  }

  @Transition
  void finish(Node node) {
    assume(node.phase == Phase.HALF_SHUT && secret == Secret.KEPT);
    node.done = true;
  }

  @Transition
  void wake(Judge judge) {
    assume(!judge.awake && values >= quorum);
    judge.awake = true;
    locked = true;
    door = Phase.HALF_SHUT;
    secret = Secret.TOLD;
  }

  @Safety
  boolean doneIsShut() {
    return nodes.all(node -> !node.done || node.phase == Phase.HALF_SHUT);
  }

  @Invariant
  boolean neverNegative() {
    return values >= 0;
  }

  @Reachable
  boolean printWarnings() {
    return judges.any(judge -> judge.awake);
  }
}
