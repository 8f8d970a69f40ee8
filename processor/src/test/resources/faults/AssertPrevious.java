import static dev.headcount.Model.*;

import dev.headcount.*;

@Protocol
class AssertPrevious {
  @Shared boolean turn = true;

  @Transition
  void step() {
    assert turn;
    turn = !turn;
  }

  @Invariant
  boolean alternates() {
    return turn != previously(() -> turn);
  }
}
