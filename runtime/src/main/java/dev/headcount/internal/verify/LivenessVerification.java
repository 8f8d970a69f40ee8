package dev.headcount.internal.verify;

import dev.headcount.internal.certify.CheckedProof;
import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.certify.Product;
import dev.headcount.internal.keep.KeptDerivation;
import dev.headcount.internal.lasso.LassoSearch;
import dev.headcount.internal.lasso.StateGraphs;
import dev.headcount.internal.liveness.SpecificationProver;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.relational.Future;
import dev.headcount.internal.relational.Futures;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Rota;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.temporal.Conclusions;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides the liveness of one model. Safe for many threads. */
final class LivenessVerification {
  private static final long SEARCH_FOR_A_PREMISE = 200 * Rota.TURN;

  private final RelationalSpec spec;
  private final Bytecode code;
  private final Acceptance acceptance;
  private final Findings findings;
  private final @Nullable CounterLiveness counters;
  private final ProvedProperties lemmas;
  private final Set<String> proved = ConcurrentHashMap.newKeySet();
  private @Nullable StateGraphs graphs;

  LivenessVerification(
      CompiledModel model,
      Bytecode code,
      Portfolio portfolio,
      Acceptance acceptance,
      Findings findings,
      ProvedProperties lemmas) {
    this.spec = model.relational();
    this.code = code;
    this.acceptance = acceptance;
    this.findings = findings;
    this.lemmas = lemmas;
    this.counters =
        model.fit() == CompiledModel.Fit.COARSE
            ? null
            : new CounterLiveness(model, code, portfolio, acceptance, findings);
  }

  Outcome decide(String name, Duration limit, Budget budget, Consumer<String> stage) {
    Property property = spec.property(name);
    return noted(
        name,
        new LivenessRace(
                property, code, () -> LassoSearch.of(graphs(), property), findings, limit, budget)
            .run((hints, part) -> prove(property, hints, part, stage), counters != null));
  }

  /**
   * What a kept proof gives, if it is one of the model as it now is.
   *
   * @throws RuntimeException if it is none
   */
  Outcome recheck(String name, KeptDerivation kept, Budget budget) {
    Property property = spec.property(name);
    // A stale proof may be hard to refuse, and the search needs the rest.
    Budget checking = budget.part(budget.remaining(), 2);
    Map<Property, CheckedProof> assumed = assumable(budget);
    Temporal formula = new Futures(spec).expand(property.formula());
    Product product =
        kept.isOnCounters() && counters != null
            ? counters.systems().violating(formula, List.copyOf(assumed.keySet()))
            : SpecificationProver.violating(spec, formula, assumed, checking);
    LivenessCertificate certificate =
        LivenessCertificate.check(
            name,
            assumed.keySet().stream().map(Property::name).toList(),
            product,
            kept.on(product, checking),
            checking);
    return noted(name, acceptance.of(property, certificate, budget));
  }

  /** What the searches for lassos have explored. */
  private synchronized StateGraphs graphs() {
    graphs = graphs == null ? new StateGraphs(code) : graphs;
    return graphs;
  }

  private Outcome noted(String name, Outcome outcome) {
    if (outcome instanceof Outcome.Unreachable) {
      proved.add(name);
    }
    return outcome;
  }

  /** Where counters fit and fail, induction on the specification may still find the invariants. */
  private Outcome prove(
      Property property, Consumer<Dimensions> hints, Budget budget, Consumer<String> stage) {

    stage.accept("proving the invariants");
    Map<Property, CheckedProof> assumed = assumable(budget);
    Temporal formula = new Futures(spec).expand(property.formula());
    stage.accept("searching for a proof or a lasso");
    if (counters != null) {
      try {
        return counters.decide(
            property,
            formula,
            List.copyOf(assumed.keySet()),
            hints,
            budget.part(budget.remaining().multipliedBy(3).dividedBy(4)),
            stage);
      } catch (Undecided e) {
        budget.check();
        findings.addTrouble(property.name(), "on counters: " + e.reason() + ".");
      }
    }
    LivenessCertificate certificate =
        SpecificationProver.prove(spec, property.name(), formula, assumed, budget);
    stage.accept("cross-examining the proof");
    return acceptance.of(property, certificate, budget);
  }

  private Map<Property, CheckedProof> assumable(Budget budget) {
    return lemmas.assumable(budget.part(budget.remaining(), 2));
  }

  /**
   * For each property that was proved, a conclusion that it is proved to hold without, as far as
   * the budget goes.
   */
  Map<Property, Future> idleConclusions(Budget budget) {
    Map<Property, Future> idle = new LinkedHashMap<>();
    for (Property property : spec.properties()) {
      if (proved.contains(property.name())) {
        Conclusions.of(spec, property).entrySet().stream()
            .filter(
                variant ->
                    holds(property.name(), variant.getValue(), budget.part(budget.remaining(), 2)))
            .findFirst()
            .ifPresent(variant -> idle.put(property, variant.getKey()));
      }
    }
    return idle;
  }

  private boolean holds(String name, Temporal formula, Budget budget) {
    try {
      if (LassoSearch.falsifying(graphs(), formula)
          .search(SEARCH_FOR_A_PREMISE, budget::check)
          .isPresent()) {
        return false;
      }
      if (counters != null) {
        return counters
            .prove(name, formula, List.copyOf(assumable(budget).keySet()), budget)
            .isPresent();
      }
      var unused = SpecificationProver.prove(spec, name, formula, assumable(budget), budget);
      return true;
    } catch (Undecided e) {
      // Only what is proved is warned of.
      return false;
    }
  }
}
