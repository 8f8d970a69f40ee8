package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.CounterProduct;
import dev.headcount.internal.eliminate.TrackingCounters;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.lower.Forgetting;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Limit;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.temporal.FairRuns;
import dev.headcount.internal.temporal.Pin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The counter systems on which a model's liveness is proved. Safe for many threads. */
public final class CounterSystems {

  private final CompiledModel model;

  private final Forgetting forgetting;
  private final Map<List<Property>, Term> invariants = new HashMap<>();
  private @Nullable TrackingCounters withoutPins;

  /** The model must fit counters. */
  public CounterSystems(CompiledModel model) {
    this.model = model;
    this.forgetting = new Forgetting(model.spec());
  }

  /** What any of the model's proofs of liveness may read. */
  private List<Term> observed() {
    RelationalSpec spec = model.relational();
    List<Term> observed = new ArrayList<>();
    spec.properties().stream()
        .filter(
            property ->
                property.isLiveness()
                    || property.kind() == Property.Kind.INVARIANT
                    || property.kind() == Property.Kind.SAFETY)
        .forEach(property -> observed.add(forgetting.weakened(property.formula())));
    spec.futures().forEach(future -> observed.add(future.body()));
    spec.fairness().forEach(fairness -> observed.add(forgetting.weakened(not(fairness.enabled()))));
    return observed;
  }

  /**
   * The product with the runs in which a formula is false, given proved properties that read no
   * ghost.
   */
  public CounterProduct violating(Temporal formula, List<Property> assumed) {
    return new CounterProduct(
        FairRuns.violating(model.relational(), formula, forgetting::weakened),
        this::with,
        forgetting.weakened(and(assumed.stream().map(Property::formula).toList())));
  }

  /**
   * An invariant of the model alone, on its state. It is not certified, and is true if it takes too
   * long. Its abstraction is far smaller than that of a product, which has a copy of it for each
   * state of the pins and the bits.
   */
  Term invariant(List<Property> assumed, Portfolio portfolio, Budget budget) {
    synchronized (invariants) {
      return invariants.computeIfAbsent(
          assumed,
          key ->
              new CounterLemmas(violating(new Temporal.Now(FALSE), assumed), portfolio, budget)
                  .guess());
    }
  }

  /** The properties that pin nobody share a system. */
  private synchronized TrackingCounters with(List<Pin> pins) {
    if (!pins.isEmpty()) {
      return build(pins);
    }
    withoutPins = withoutPins == null ? build(pins) : withoutPins;
    return withoutPins;
  }

  private TrackingCounters build(List<Pin> pins) {
    try {
      return TrackingCounters.of(model, pins, observed())
          .orElseThrow(() -> new Undecided("its numbers do not fit counters"));
    } catch (Limit.Exceeded e) {
      throw new Undecided("with single processes followed, the counters are too many");
    }
  }
}
