import static dev.headcount.Model.*;

import dev.headcount.*;

@Protocol
class StaticBlock {
  enum Level {
    LOW,
    HIGH
  }

  static final Level[] ORDER = Level.values();

  static {
    java.util.Arrays.sort(ORDER, java.util.Comparator.reverseOrder());
  }

  @Shared Level level = Level.LOW;

  @Transition
  void reset() {
    level = ORDER[0];
  }

  @Safety
  boolean low() {
    return level == Level.LOW;
  }
}
