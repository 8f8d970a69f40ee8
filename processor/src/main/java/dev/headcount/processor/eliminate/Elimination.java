package dev.headcount.processor.eliminate;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Monitor;
import dev.headcount.internal.spec.Slice;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Abstraction;
import dev.headcount.internal.system.ActivationLiterals;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Counting;
import dev.headcount.internal.system.Projection;
import dev.headcount.internal.system.TransitionSystem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Theorem 1 of Ghilardi and Pagani, for the whole language: from a specification to its strongest
 * counter abstractions.
 */
public final class Elimination {
  /**
   * Up to so many, declared counters project every combination of the fields, as in the paper. Past
   * it they project the reachable ones, which is stronger.
   */
  private static final int MOST_COMBINATIONS = 128;

  private Elimination() {}

  /**
   * The counter systems of a specification.
   *
   * @throws Limit.Exceeded if they are too large
   */
  public static CompiledModel of(Specification whole) {
    Specification spec = Slice.of(whole);
    WorkMeter work = new WorkMeter();
    ActivationLiterals activation = ActivationLiterals.of(spec);
    Reachability reachable = new Reachability(spec, work);
    SystemBuilder builder = new SystemBuilder(spec, reachable.space, activation, work, false);
    TransitionSystem exact = builder.build();
    Abstraction abstraction =
        spec.counters().isEmpty()
            ? null
            : project(
                spec,
                StateSpace.product(spec, MOST_COMBINATIONS, work).orElse(reachable.space),
                activation,
                work);
    return new CompiledModel(
        null,
        CompiledModel.Fit.SAME,
        whole,
        List.copyOf(reachable.space.all()),
        List.copyOf(reachable.edges),
        exact,
        builder.thresholds(),
        abstraction);
  }

  private static Abstraction project(
      Specification spec, StateSpace space, ActivationLiterals activation, WorkMeter work) {
    CounterBasis basis = new CounterBasis(spec, space, work);
    Counting onCounters = space.counting(basis::express, work);
    List<Monitor> monitors =
        spec.monitors().stream().map(monitor -> monitor.map(onCounters::of)).toList();
    Map<String, Term> targets = new HashMap<>();
    spec.properties()
        .forEach(
            property ->
                targets.put(
                    property.name(), onCounters.of(SystemBuilder.targetOf(property, spec))));
    TransitionSystem fine =
        new SystemBuilder(spec, space, activation, work, basis.isComplete()).build();
    work.spend((long) fine.steps().size() * space.all().size());
    return new Abstraction(
        List.copyOf(space.all()),
        fine,
        basis.counters(),
        new Projection(fine, spec, basis.counters())
            .system(monitors, name -> requireNonNull(targets.get(name))));
  }
}
