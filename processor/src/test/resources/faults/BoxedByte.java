import static dev.headcount.Model.*;

import dev.headcount.*;

@Protocol
class BoxedByte {
  @Shared int x;

  @Transition
  void t() {
    Byte b = 127;
    b++;
    x = b;
  }

  @Safety
  boolean natural() {
    return x >= 0;
  }
}
