package data;

import static dev.headcount.Model.leadsTo;
import static dev.headcount.Model.previous;

import dev.headcount.Fair;
import dev.headcount.Liveness;
import dev.headcount.Protocol;

/** Commits go on, however the set of in-sync replicas changes, as long as followers fetch. */
@Protocol
public class InSyncReplicasLive extends InSyncReplicas {
  @Fair
  @Override
  void fetch(Broker b) {
    super.fetch(b);
  }

  @Fair
  @Override
  void commit() {
    super.commit();
  }

  boolean aRecordWaits() {
    return leader.length > committed;
  }

  /** A change of leader may drop the records that wait. */
  @Liveness
  boolean commitsGoOn() {
    return leadsTo(
        this::aRecordWaits, () -> committed > previous(() -> committed) || !aRecordWaits());
  }
}
