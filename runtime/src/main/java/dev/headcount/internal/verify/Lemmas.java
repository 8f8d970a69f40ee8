package dev.headcount.internal.verify;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.Decision;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.engine.KnownFacts;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Trace;
import dev.headcount.internal.system.TransitionSystem;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The {@code @Invariant}s of a model that have been proved, and the systems that assume them.
 * Nothing is assumed before it is proved.
 */
final class Lemmas {
  private final CompiledModel model;
  private final Specification sliced;
  private final Portfolio portfolio;
  private final Map<String, Decision> decisions = new ConcurrentHashMap<>();
  private final Map<List<Object>, KnownFacts> systems = new ConcurrentHashMap<>();

  Lemmas(CompiledModel model, Specification sliced, Portfolio portfolio) {
    this.model = model;
    this.sliced = sliced;
    this.portfolio = portfolio;
  }

  /** The proved invariants, in the model's order. */
  List<String> proved() {
    return model.spec().properties().stream()
        .map(Property::name)
        .filter(name -> decisions.get(name) instanceof Decision.Proved)
        .toList();
  }

  /** The proof of an invariant, if it has one. */
  Optional<Decision.Proved> proof(String invariant) {
    return decisions.get(invariant) instanceof Decision.Proved proved
        ? Optional.of(proved)
        : Optional.empty();
  }

  /** Gives each invariant that has not had one a try. */
  void settle(Budget budget) {
    if (!decisions.keySet().containsAll(model.arrayInvariants())) {
      settleArrays(budget.part(budget.remaining(), 2));
    }
    for (Property property : model.spec().properties()) {
      if (property.kind() == Property.Kind.INVARIANT && !decisions.containsKey(property.name())) {
        decide(property.name(), budget.part(budget.remaining(), 2));
      }
    }
  }

  /** The decision on an invariant. One that ran out of time is tried again. */
  Decision decide(String invariant, Budget budget) {
    Decision known = decisions.get(invariant);
    if (known != null && !(known instanceof Decision.Open)) {
      return known;
    }
    if (model.arrayInvariants().contains(invariant)) {
      settleArrays(budget);
    } else {
      record(invariant, portfolio.decide(task(invariant, proved(), true), budget));
    }
    return requireNonNull(decisions.get(invariant));
  }

  /**
   * Invariants over arrays are proved together, by induction: each is assumed before a step, and a
   * step may break one. One that breaks is set aside, and the rest are tried without it.
   */
  private void settleArrays(Budget budget) {
    List<String> hopeful = new ArrayList<>(model.arrayInvariants());
    hopeful.removeIf(name -> decisions.get(name) instanceof Decision.Reached);
    while (!hopeful.isEmpty()) {
      Task task =
          Task.of(
              model,
              sliced,
              knownFacts(Set.copyOf(hopeful), true),
              List.copyOf(hopeful),
              List.of());
      Decision decision = portfolio.decide(task, budget);
      List<String> settled =
          decision instanceof Decision.Reached reached
              ? brokenBy(reached.witness(), task, hopeful)
              : List.copyOf(hopeful);
      settled.forEach(name -> record(name, decision));
      hopeful.removeAll(settled);
    }
  }

  private static List<String> brokenBy(Witness witness, Task task, List<String> invariants) {
    List<Map<Term, Long>> states = witness.trace().statesIn(witness.problem()).orElseThrow();
    Rewriter last = Trace.valuation(states.get(states.size() - 1), Map.of());
    Instance instance = witness.instance();
    TransitionSystem system = instance == null ? task.knownFacts().system() : instance.system();
    List<String> broken =
        invariants.stream()
            .filter(
                name ->
                    last.apply(or(system.goal(name).breached(), system.goal(name).target()))
                        == TRUE)
            .toList();
    return broken.isEmpty() ? List.copyOf(invariants) : broken;
  }

  void record(String invariant, Decision decision) {
    decisions.merge(
        invariant, decision, (old, fresh) -> old instanceof Decision.Open ? fresh : old);
  }

  /**
   * The question for one property, on the exact or the declared system, with these proved
   * invariants.
   */
  Task task(String property, List<String> lemmas, boolean exact) {
    Set<String> assumed = new HashSet<>(lemmas);
    if (model.arrayInvariants().contains(property)) {
      assumed.add(property);
    }
    return Task.of(model, sliced, knownFacts(assumed, exact), List.of(property), lemmas);
  }

  KnownFacts knownFacts(Set<String> invariants, boolean exact) {
    Set<String> assumed = new HashSet<>(invariants);
    assumed.retainAll(model.arrayInvariants());
    return systems.computeIfAbsent(
        List.of(assumed, exact),
        key -> new KnownFacts((exact ? model.exact() : model.declared()).assuming(assumed), exact));
  }
}
