package tills;

import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;
import java.util.List;
import lombok.Getter;
import lombok.val;

interface Drawer {
  default int getTotal() {
    return 0;
  }
}

/** It overflows only through the getter that Lombok adds. */
@Protocol(violates = "fits")
class Till implements Drawer {
  @Getter @Shared int total;

  @Transition
  void pay(Coin coin) {
    total += coin == Coin.LARGE ? 2 : 1;
  }

  @Safety
  boolean fits() {
    return getTotal() <= Coin.MOST;
  }

  record Range(int low, int high) {
    Range {
      high = Math.max(low, high);
    }
  }

  static void print(List<?> items) {
    val heading = "items";
    var format =
        new Object() {
          String indent = "  ";
        };
    items.forEach(item -> System.out.println(heading + format.indent + item));
  }
}
