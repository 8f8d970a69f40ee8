package data;

import static dev.headcount.Model.always;
import static dev.headcount.Model.leadsTo;

import dev.headcount.Fair;
import dev.headcount.Liveness;
import dev.headcount.Protocol;

/** Fencing turns away only workers whose lease has expired. */
@Protocol
public class FencedLeaseLive extends FencedLease {
  @Fair
  @Override
  void read(Worker w) {
    super.read(w);
  }

  @Fair
  @Override
  void write(Worker w) {
    super.write(w);
  }

  @Liveness
  boolean aLastingLeaseIsUsed() {
    return workers.all(w -> leadsTo(() -> always(() -> holder == w), () -> w.phase == Phase.IDLE));
  }
}
