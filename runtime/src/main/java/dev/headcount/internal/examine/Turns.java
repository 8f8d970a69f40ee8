package dev.headcount.internal.examine;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toCollection;

import dev.headcount.internal.replay.Visit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** An order of a sample's visits in which any beginning is a fair share of it. */
final class Turns {
  private Turns() {}

  /**
   * One visit of each method in turn, its failures counting as a method of their own. Its earliest
   * alternate with ones picked at random.
   */
  static List<Visit> of(List<Visit> visits) {
    Map<List<Object>, List<Visit>> byMethod =
        visits.stream()
            .collect(
                groupingBy(
                    visit -> List.of(visit.transition(), visit.steps() > 0, visit.failsAssertion()),
                    LinkedHashMap::new,
                    toCollection(ArrayList::new)));
    Random random = new Random(0);
    List<Visit> order = new ArrayList<>();
    for (int turn = 0; !byMethod.isEmpty(); turn++) {
      for (List<Visit> ofMethod : byMethod.values()) {
        if (turn % 2 == 1) {
          Collections.swap(ofMethod, turn, turn + random.nextInt(ofMethod.size() - turn));
        }
        order.add(ofMethod.get(turn));
      }
      int taken = turn + 1;
      byMethod.values().removeIf(ofMethod -> ofMethod.size() == taken);
    }
    return order;
  }
}
