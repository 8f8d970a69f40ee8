package data;

import static dev.headcount.Model.always;
import static dev.headcount.Model.assume;
import static dev.headcount.Model.chooseFrom;
import static dev.headcount.Model.eventually;

import dev.headcount.Fair;
import dev.headcount.Group;
import dev.headcount.Initial;
import dev.headcount.Liveness;
import dev.headcount.Local;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;
import java.util.HashSet;
import java.util.Set;

/**
 * Any number of shards move between any number of nodes. No shard is ever served twice, or lost.
 */
@Protocol
public class ShardHandoff {
  record Transfer(Shard shard, Node to) {}

  @Process
  static class Shard {}

  @Process
  static class Node {
    @Local final Set<Shard> owned = new HashSet<>();
  }

  final Group<Shard> shards = Group.of(Shard::new);
  final Group<Node> nodes = Group.of(Node::new);
  @Shared final Set<Transfer> inFlight = new HashSet<>();

  @Initial
  void start(Node first) {
    first.owned.addAll(shards.filter(s -> true));
  }

  @Transition
  void send(Node from, Node to, Shard shard) {
    assume(from.owned.remove(shard));
    inFlight.add(new Transfer(shard, to));
  }

  /** The shard is a parameter so that the network is fair to each shard. */
  @Fair
  @Transition
  void receive(Shard shard) {
    Transfer transfer = chooseFrom(inFlight);
    assume(transfer.shard() == shard);
    consume(transfer);
    transfer.to().owned.add(transfer.shard());
  }

  void consume(Transfer transfer) {
    inFlight.remove(transfer);
  }

  @Safety
  boolean oneOwner() {
    return shards.all(s -> nodes.count(n -> n.owned.contains(s)) <= 1);
  }

  @Safety
  boolean noneLost() {
    return shards.all(
        s ->
            nodes.any(n -> n.owned.contains(s)) || inFlight.stream().anyMatch(t -> t.shard() == s));
  }

  @Liveness
  boolean servedAgain() {
    return shards.all(s -> always(() -> eventually(() -> nodes.any(n -> n.owned.contains(s)))));
  }
}
