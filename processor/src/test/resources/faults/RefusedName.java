import static dev.headcount.Model.*;

import dev.headcount.*;

@Protocol
class RefusedName {
  @Shared boolean retried;

  @Transition
  void connect() {
    boolean refused = chooseBoolean();
    for (int i = 0; i < 3 && refused; i++) retried = true;
  }

  @Safety
  boolean neverRetries() {
    return !retried;
  }
}
