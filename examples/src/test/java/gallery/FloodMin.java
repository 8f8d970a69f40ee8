package gallery;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.choose;
import static dev.headcount.Model.chooseBoolean;
import static dev.headcount.Model.eventually;

import dev.headcount.EnumArray;
import dev.headcount.Fair;
import dev.headcount.Group;
import dev.headcount.Liveness;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * FloodMin: in each round, every node sends its value and keeps the least that it sees. With at
 * most t crashes, t + 1 rounds give agreement.
 */
@Protocol
public class FloodMin {
  enum Value {
    LOW,
    MIDDLE,
    HIGH
  }

  enum Health {
    ALIVE,
    CRASHING,
    CRASHED
  }

  @Process
  static class Node {
    @EnumArray Value value = choose(Value.class);
    @EnumArray Health health = Health.ALIVE;
  }

  final Group<Node> nodes = Group.of(Node::new);
  @Parameter int t;
  @Shared int roundsDone;

  int roundsNeeded() {
    return t + 1;
  }

  int crashed() {
    return nodes.count(p -> p.health != Health.ALIVE);
  }

  boolean isSent(Value value, Health by) {
    return nodes.any(p -> p.value == value && p.health == by);
  }

  /** A node that crashes in this round reaches only some of the others. */
  @Fair
  @Transition
  void round() {
    assume(roundsDone < roundsNeeded());
    nodes.forEach(
        p -> {
          if (p.health == Health.ALIVE && chooseBoolean()) {
            p.health = Health.CRASHING;
          }
        });
    assume(crashed() <= t);
    nodes.forEach(
        p -> {
          Value least = p.value;
          for (Value value : Value.values()) {
            boolean arrives =
                isSent(value, Health.ALIVE) || (isSent(value, Health.CRASHING) && chooseBoolean());
            if (arrives && value.compareTo(least) < 0) {
              least = value;
            }
          }
          p.value = least;
          if (p.health == Health.CRASHING) {
            p.health = Health.CRASHED;
          }
        });
    roundsDone++;
  }

  boolean survivorsAgree() {
    return nodes.all(
        p ->
            p.health != Health.ALIVE
                || nodes.all(q -> q.health != Health.ALIVE || q.value == p.value));
  }

  @Safety
  boolean agreement() {
    return roundsDone < roundsNeeded() || survivorsAgree();
  }

  @Reachable
  boolean survivesTwoCrashes() {
    return roundsDone == roundsNeeded() && crashed() == 2 && nodes.size() > 2;
  }

  @Liveness
  boolean terminates() {
    return eventually(() -> roundsDone == roundsNeeded());
  }
}
