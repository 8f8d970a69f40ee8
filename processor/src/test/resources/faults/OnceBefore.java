import static dev.headcount.Model.*;

import dev.headcount.*;

@Protocol
class OnceBefore {
  @Shared boolean onceBefore;
  @Shared boolean other = true;

  boolean was(boolean which) {
    return previously(() -> which ? onceBefore : other);
  }

  @Transition
  void t() {}

  @Safety
  boolean same() {
    return was(true) == was(false);
  }
}
