package dev.headcount.internal.eliminate;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.lower.CounterEncoding;
import dev.headcount.internal.lower.Lowering;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Limit;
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
import java.util.Optional;
import java.util.function.Supplier;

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

  /** No verdict rests on a coarse system, so it gets one part in so many of the work. */
  private static final int COARSE_PARTS = 300;

  /** The other engines do without an encoding, so one that is slow to build is not worth it. */
  private static final int ENCODED_PARTS = 3;

  private Elimination() {}

  /**
   * The counter systems of a specification.
   *
   * @param hasLocals whether the model leaves it to Headcount what is counted
   * @throws Limit.Exceeded if it does not, and its counters are too many
   */
  public static CompiledModel of(RelationalSpec model, boolean hasLocals) {
    Optional<Specification> same = Lowering.exact(model);
    if (same.isPresent() && !hasLocals) {
      return of(model, CompiledModel.Fit.SAME, List.of(), same.get(), new WorkMeter(1));
    }
    Supplier<Optional<CompiledModel>> asItIs =
        () -> same.flatMap(spec -> within(1, model, CompiledModel.Fit.SAME, List.of(), spec));
    Supplier<Optional<CompiledModel>> encoded =
        () ->
            CounterEncoding.of(model)
                .flatMap(
                    encoding ->
                        within(
                                ENCODED_PARTS,
                                model,
                                CompiledModel.Fit.ENCODED,
                                encoding.definitions(),
                                encoding.spec())
                            .filter(
                                built ->
                                    built.states().stream().noneMatch(encoding::isOutOfRange)));
    return (same.isPresent() && !same.get().hasIntArrays()
            ? asItIs.get()
            : encoded.get().or(asItIs))
        .or(
            () ->
                within(
                    COARSE_PARTS,
                    model,
                    CompiledModel.Fit.COARSE,
                    List.of(),
                    Lowering.coarse(model)))
        .orElseGet(
            () ->
                of(
                    model,
                    CompiledModel.Fit.COARSE,
                    List.of(),
                    Lowering.coarsest(model),
                    new WorkMeter(1)));
  }

  /** The systems, if they take no more than one part in so many of the limit on work. */
  private static Optional<CompiledModel> within(
      int parts,
      RelationalSpec model,
      CompiledModel.Fit fit,
      List<Update> definitions,
      Specification whole) {
    try {
      return Optional.of(of(model, fit, definitions, whole, new WorkMeter(parts)));
    } catch (Limit.Exceeded | ArithmeticException e) {
      return Optional.empty();
    }
  }

  private static CompiledModel of(
      RelationalSpec model,
      CompiledModel.Fit fit,
      List<Update> definitions,
      Specification whole,
      WorkMeter work) {
    Specification spec = Slice.of(whole);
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
        model,
        fit,
        definitions,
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
    spec.stateProperties()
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
