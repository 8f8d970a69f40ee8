package gallery;

import static dev.headcount.Model.always;
import static dev.headcount.Model.eventually;

import dev.headcount.Fair;
import dev.headcount.Liveness;
import dev.headcount.Protocol;

/** The rounds go on, and the crown goes round: each correct node is king again and again. */
@Protocol
public class PhaseKingLive extends PhaseKing {
  @Fair
  @Override
  void exchange() {
    super.exchange();
  }

  @Fair
  @Override
  void confirm() {
    super.confirm();
  }

  @Fair(strong = true)
  @Override
  void correctKing(Node king) {
    super.correctKing(king);
  }

  @Liveness
  boolean settles() {
    return eventually(() -> always(() -> correct.all(p -> p.value) || correct.none(p -> p.value)));
  }
}
