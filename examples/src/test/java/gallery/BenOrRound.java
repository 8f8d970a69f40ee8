package gallery;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.choose;
import static dev.headcount.Model.chooseInt;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Initial;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Transition;

/**
 * One round of Ben-Or's randomized consensus with up to t crashes. A crashed node is one that takes
 * no more steps, and a coin is a free choice.
 */
@Protocol
public class BenOrRound {
  enum Phase {
    START,
    REPORTED,
    PROPOSED,
    FINISHED
  }

  enum Value {
    NONE,
    ZERO,
    ONE
  }

  @Process
  static class Node {
    @EnumArray final Value input = choose(Value.ZERO, Value.ONE);
    @EnumArray Phase phase = Phase.START;
    @EnumArray Value proposal = Value.NONE;
    @EnumArray Value nextInput = Value.NONE;
    @EnumArray boolean decided;
  }

  final Group<Node> nodes = Group.of(Node::new);
  @Parameter int t;

  @Initial
  boolean resilience() {
    return nodes.size() > 2 * t;
  }

  int reports(Value value) {
    return nodes.count(p -> p.phase != Phase.START && p.input == value);
  }

  int proposals(Value value) {
    return nodes.count(p -> p.phase.compareTo(Phase.PROPOSED) >= 0 && p.proposal == value);
  }

  int proposalsToDecide() {
    return t + 1;
  }

  @Transition
  void report(Node node) {
    assume(node.phase == Phase.START);
    node.phase = Phase.REPORTED;
  }

  @Transition
  void propose(Node node) {
    int zeros = chooseInt(0, reports(Value.ZERO));
    int ones = chooseInt(0, reports(Value.ONE));
    assume(node.phase == Phase.REPORTED && zeros + ones >= nodes.size() - t);
    node.proposal =
        2 * zeros > nodes.size() ? Value.ZERO : 2 * ones > nodes.size() ? Value.ONE : Value.NONE;
    node.phase = Phase.PROPOSED;
  }

  @Transition
  void finish(Node node) {
    int zeros = chooseInt(0, proposals(Value.ZERO));
    int ones = chooseInt(0, proposals(Value.ONE));
    int blanks = chooseInt(0, proposals(Value.NONE));
    assume(node.phase == Phase.PROPOSED && zeros + ones + blanks >= nodes.size() - t);
    node.nextInput = zeros > 0 ? Value.ZERO : ones > 0 ? Value.ONE : choose(Value.ZERO, Value.ONE);
    node.decided = Math.max(zeros, ones) >= proposalsToDecide();
    node.phase = Phase.FINISHED;
  }

  /** Whoever decides a value makes everyone start the next round with it. */
  @Safety
  boolean decisionsStick() {
    return nodes.all(
        p -> !p.decided || nodes.all(q -> q.phase != Phase.FINISHED || q.nextInput == p.nextInput));
  }

  @Safety
  boolean validity() {
    return nodes.any(p -> p.input == Value.ONE) || nodes.none(p -> p.nextInput == Value.ONE);
  }

  @Reachable
  boolean someoneDecides() {
    return t > 0 && nodes.any(p -> p.decided);
  }
}
