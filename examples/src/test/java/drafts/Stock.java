package drafts;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.choose;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Only the third condition fails, and only after a shipped order is cancelled: the failure must say
 * so.
 */
@Protocol(violates = "healthy")
public class Stock {
  enum Item {
    BOOK,
    LAMP
  }

  enum Status {
    NEW,
    RESERVED,
    SHIPPED,
    CANCELLED
  }

  @Process
  static class Order {
    @EnumArray final Item item = choose(Item.class);
    @EnumArray Status status = Status.NEW;
  }

  static final int[] TOTAL = {2, 1};
  final Group<Order> orders = Group.of(Order::new);
  @Shared int[] onShelf = {2, 1};
  @Shared Map<Item, Integer> shipped = new EnumMap<>(Item.class);

  @Transition
  void reserve(Order o) {
    assume(o.status == Status.NEW && onShelf[o.item.ordinal()] > 0);
    onShelf[o.item.ordinal()]--;
    o.status = Status.RESERVED;
  }

  @Transition
  void ship(Order o) {
    assume(o.status == Status.RESERVED);
    shipped.put(o.item, shipped.getOrDefault(o.item, 0) + 1);
    o.status = Status.SHIPPED;
  }

  @Transition
  void cancel(Order o) {
    assume(List.of(Status.RESERVED, Status.SHIPPED).contains(o.status));
    onShelf[o.item.ordinal()]++;
    o.status = Status.CANCELLED;
  }

  @Safety
  boolean healthy() {
    return Arrays.stream(Item.values())
        .allMatch(
            i ->
                onShelf[i.ordinal()] >= 0
                    && onShelf[i.ordinal()] <= TOTAL[i.ordinal()]
                    && onShelf[i.ordinal()] + shipped.getOrDefault(i, 0) <= TOTAL[i.ordinal()]);
  }
}
