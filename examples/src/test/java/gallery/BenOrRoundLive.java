package gallery;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.eventually;

import dev.headcount.Fair;
import dev.headcount.Liveness;
import dev.headcount.Protocol;
import dev.headcount.Shared;
import dev.headcount.Transition;
import java.util.HashSet;
import java.util.Set;

/** Up to t nodes crash, and the others go on. The round ends, though it need not decide. */
@Protocol
public class BenOrRoundLive extends BenOrRound {
  @Shared final Set<Node> crashed = new HashSet<>();

  @Fair
  @Override
  void report(Node node) {
    assume(!crashed.contains(node));
    super.report(node);
  }

  @Fair
  @Override
  void propose(Node node) {
    assume(!crashed.contains(node));
    super.propose(node);
  }

  @Fair
  @Override
  void finish(Node node) {
    assume(!crashed.contains(node));
    super.finish(node);
  }

  @Transition
  void crash(Node node) {
    assume(node.phase != Phase.FINISHED && crashed.size() < t);
    crashed.add(node);
  }

  @Liveness
  boolean roundEnds() {
    return eventually(() -> nodes.all(p -> crashed.contains(p) || p.phase == Phase.FINISHED));
  }
}
