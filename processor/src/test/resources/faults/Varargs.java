import static dev.headcount.Model.*;

import dev.headcount.*;

@Protocol
class Varargs {
  @Shared int x;

  static int length(Object... items) {
    return items.length;
  }

  static int forward(int... items) {
    return length(items);
  }

  @Transition
  void t() {
    x = forward(4, 5, 6);
  }

  @Safety
  boolean notOne() {
    return x != 1;
  }
}
