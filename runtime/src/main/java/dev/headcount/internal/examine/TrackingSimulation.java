package dev.headcount.internal.examine;

import dev.headcount.internal.certify.CounterProduct;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.replay.Sample;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.temporal.Pin;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Holds the counters of a proof of liveness against a sample, with each pin at a process of its
 * own.
 */
final class TrackingSimulation {
  private TrackingSimulation() {}

  /**
   * How many different steps and first states were compared. A step that changes nothing need not
   * be in the system.
   *
   * @throws Difference if another is not
   */
  static int check(CounterProduct product, Sample sample, Budget budget) {

    List<Term> pins = product.runs().pins().stream().map(Pin::process).toList();
    Rewriter placing =
        FirstOrder.substituting(
            pins, LongStream.range(0, pins.size()).mapToObj(FirstOrder::process).toList());
    CompiledModel placed = product.counters().model().mapDefinitions(placing::apply);
    return Simulation.check(
        placed.spec(),
        placed.exact(),
        new CounterReading(placed, placed.states(), List.of()),
        new Ghosts(placed),
        sample.visits().stream()
            .filter(visit -> visit.parent() == null || visit.isChanged())
            .toList(),
        budget);
  }
}
