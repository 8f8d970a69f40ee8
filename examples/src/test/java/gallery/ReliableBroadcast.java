package gallery;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.choose;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Initial;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * Bracha's reliable broadcast of one bit among n nodes, f of them Byzantine, the sender perhaps
 * among those. Only correct nodes are modelled: a node may count up to f messages that no correct
 * node sent.
 */
@Protocol
public class ReliableBroadcast {
  enum Bit {
    NONE,
    ZERO,
    ONE
  }

  @Process
  static class Node {
    @EnumArray Bit echoed = Bit.NONE;
    @EnumArray Bit readied = Bit.NONE;
    @EnumArray Bit delivered = Bit.NONE;
  }

  final Group<Node> correct = Group.of(Node::new);
  @Parameter int t;
  @Parameter int f;

  /**
   * What a correct sender sends; NONE stands for a Byzantine one, which tells each node what it
   * likes.
   */
  @Shared final Bit sent = choose(Bit.class);

  int n() {
    return correct.size() + f;
  }

  @Initial
  boolean resilience() {
    return n() > 3 * t && f <= t;
  }

  int echoes(Bit bit) {
    return correct.count(p -> p.echoed == bit) + f;
  }

  int readies(Bit bit) {
    return correct.count(p -> p.readied == bit) + f;
  }

  boolean isEchoQuorum(int echoes) {
    return 2 * echoes > n() + t;
  }

  @Transition
  void echo(Node node) {
    assume(node.echoed == Bit.NONE);
    node.echoed = sent == Bit.NONE ? choose(Bit.ZERO, Bit.ONE) : sent;
  }

  @Transition
  void ready(Node node, Bit bit) {
    assume(bit != Bit.NONE && node.readied == Bit.NONE);
    assume(isEchoQuorum(echoes(bit)) || readies(bit) > t);
    node.readied = bit;
  }

  @Transition
  void deliver(Node node, Bit bit) {
    assume(bit != Bit.NONE && node.delivered == Bit.NONE && readies(bit) > 2 * t);
    node.delivered = bit;
  }

  @Safety
  boolean consistency() {
    return correct.none(p -> p.delivered == Bit.ZERO) || correct.none(p -> p.delivered == Bit.ONE);
  }

  @Safety
  boolean integrity() {
    return sent == Bit.NONE || correct.all(p -> p.delivered == Bit.NONE || p.delivered == sent);
  }

  @Reachable
  boolean everyoneDelivers() {
    return f > 0 && correct.all(p -> p.delivered != Bit.NONE);
  }
}
