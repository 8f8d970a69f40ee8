package models;

import static dev.headcount.Model.choose;
import static dev.headcount.Model.chooseInt;
import static dev.headcount.Model.initially;
import static dev.headcount.Model.once;

import dev.headcount.Counter;
import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Initial;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Transition;

/** One-Third Rule consensus on a binary value. Any message may be lost in any round. */
@Protocol
public class OneThird {
  enum Value {
    ZERO,
    ONE
  }

  enum Decision {
    NONE,
    ZERO,
    ONE
  }

  @Process
  static class Node {
    @EnumArray Value value = choose(Value.class);
    @EnumArray Decision decision = Decision.NONE;
  }

  final Group<Node> nodes = Group.of(Node::new);

  @Initial
  boolean atLeastThreeNodes() {
    return nodes.size() > 2;
  }

  boolean isQuorum(int messages) {
    return messages > 2 * nodes.size() / 3;
  }

  @Transition
  void round() {
    int sentZeros = nodes.count(p -> p.value == Value.ZERO);
    int sentOnes = nodes.count(p -> p.value == Value.ONE);
    nodes.forEach(
        p -> {
          int zeros = chooseInt(0, sentZeros);
          int ones = chooseInt(0, sentOnes);
          if (isQuorum(zeros + ones)) {
            p.value = ones > zeros ? Value.ONE : Value.ZERO;
          }
          if (isQuorum(ones)) {
            p.decision = Decision.ONE;
          } else if (isQuorum(zeros)) {
            p.decision = Decision.ZERO;
          }
        });
  }

  int count(Decision decision, Value value) {
    return nodes.count(p -> p.decision == decision && p.value == value);
  }

  @Counter
  int undecidedHoldingZero() {
    return count(Decision.NONE, Value.ZERO);
  }

  @Counter
  int undecidedHoldingOne() {
    return count(Decision.NONE, Value.ONE);
  }

  @Counter
  int decidedZeroHoldingZero() {
    return count(Decision.ZERO, Value.ZERO);
  }

  @Counter
  int decidedZeroHoldingOne() {
    return count(Decision.ZERO, Value.ONE);
  }

  @Counter
  int decidedOneHoldingZero() {
    return count(Decision.ONE, Value.ZERO);
  }

  @Counter
  int decidedOneHoldingOne() {
    return count(Decision.ONE, Value.ONE);
  }

  @Safety
  boolean agreement() {
    return nodes.none(p -> p.decision == Decision.ZERO)
        || nodes.none(p -> p.decision == Decision.ONE);
  }

  @Safety
  boolean weakValidity() {
    return !initially(() -> undecidedHoldingZero() == nodes.size())
        || nodes.none(p -> p.decision == Decision.ONE);
  }

  @Safety
  boolean irrevocability() {
    return !once(() -> decidedZeroHoldingZero() > 0) || decidedZeroHoldingZero() > 0;
  }

  @Safety
  boolean emptyCounters() {
    return decidedZeroHoldingOne() + decidedOneHoldingZero() == 0;
  }

  @Reachable
  boolean everyoneDecides() {
    return nodes.all(p -> p.decision != Decision.NONE);
  }
}
