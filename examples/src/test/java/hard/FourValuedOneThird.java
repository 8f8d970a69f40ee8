package hard;

import static dev.headcount.Model.choose;
import static dev.headcount.Model.chooseInt;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Transition;

/** The paper's One-Third Rule on four values, written as the algorithm reads, with no counters. */
@Protocol
public class FourValuedOneThird {
  enum Value {
    A,
    B,
    C,
    D
  }

  @Process
  static class Node {
    @EnumArray Value estimate = choose(Value.class);
    @EnumArray boolean decided;
  }

  final Group<Node> nodes = Group.of(Node::new);

  @Transition
  void round() {
    nodes.forEach(
        p -> {
          int heard = 0;
          int most = 0;
          Value commonest = p.estimate;
          for (Value v : Value.values()) {
            int votes = chooseInt(0, nodes.count(q -> q.estimate == v));
            heard += votes;
            if (votes > most) {
              most = votes;
              commonest = v;
            }
          }
          if (3 * heard > 2 * nodes.size()) {
            p.estimate = commonest;
            p.decided |= 3 * most > 2 * nodes.size();
          }
        });
  }

  @Safety
  boolean agreement() {
    return nodes.all(p -> !p.decided || nodes.none(q -> q.decided && q.estimate != p.estimate));
  }
}
