package drafts;

import static dev.headcount.Model.assume;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.IntArray;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * The last in-sync replica loses its tail in a crash, and is elected again. The scenario is from
 * apache/kafka 14706.
 */
@Protocol(violates = "leaderHasCommitted")
public class UncleanRestart {
  @Process
  static class Broker {
    @IntArray long logEnd;
    @EnumArray boolean up = true;
    @EnumArray boolean inSync = true;
  }

  final Group<Broker> brokers = Group.of(Broker::new);

  @Parameter(min = 2)
  int minInSync;

  @Shared Broker leader;
  @Shared long highWatermark;

  @Transition
  void elect(Broker b) {
    assume(leader == null && b.up && b.inSync);
    leader = b;
  }

  @Transition
  void append() {
    assume(leader != null);
    leader.logEnd++;
  }

  @Transition
  void fetch(Broker b) {
    assume(leader != null && b.up);
    b.logEnd = leader.logEnd;
    b.inSync = true;
  }

  @Transition
  void commit() {
    assume(leader != null && brokers.count(b -> b.inSync) >= minInSync);
    long lowest = brokers.stream().filter(b -> b.inSync).mapToLong(b -> b.logEnd).min().orElse(0);
    highWatermark = Math.max(highWatermark, lowest);
  }

  @Transition
  void stop(Broker b, boolean unclean) {
    b.up = false;
    if (unclean) {
      b.logEnd = 0;
    }
    if (leader == b) {
      leader = null;
    }
    if (brokers.count(o -> o.inSync) > 1) {
      b.inSync = false;
    }
  }

  @Transition
  void start(Broker b) {
    b.up = true;
  }

  @Safety
  boolean leaderHasCommitted() {
    return leader == null || leader.logEnd >= highWatermark;
  }
}
