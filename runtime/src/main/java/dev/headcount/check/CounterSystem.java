package dev.headcount.check;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.report.ReportingVerifier;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.ModelCodec;
import dev.headcount.internal.system.TransitionSystem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A model's counter system as data. Get one from {@code <Model>CounterSystem.system()}. It is
 * immutable.
 */
public final class CounterSystem {
  private final CompiledModel model;
  private final ClassLoader loader;
  private @Nullable TransitionSystem declared;

  private CounterSystem(CompiledModel model, ClassLoader loader) {
    this.model = model;
    this.loader = loader;
  }

  /** Internal: for generated code only. */
  public static CounterSystem load(Class<?> generated, String... data) {
    return new CounterSystem(ModelCodec.decode(String.join("", data)), generated.getClassLoader());
  }

  /** The names of the sizes, parameters, shared variables and counters. */
  public List<String> variables() {
    return model.declared().variables().stream().map(Term::name).toList();
  }

  /**
   * Whether a run may start in a state. A boolean is 0 or 1, an enum its ordinal, and a missing
   * variable zero.
   */
  public boolean isInitial(Map<String, Long> state) {
    return holds(system -> List.of(system.initial()), state, state);
  }

  /**
   * Whether one transition leads from a state to the next. The invariants over {@code @IntArray}s
   * are taken as true.
   */
  public boolean canStep(Map<String, Long> state, Map<String, Long> next) {
    return holds(system -> system.steps().stream().map(system::relation).toList(), state, next);
  }

  private boolean holds(
      Function<TransitionSystem, List<Term>> options,
      Map<String, Long> state,
      Map<String, Long> next) {
    Set<String> unknown = new TreeSet<>(state.keySet());
    unknown.addAll(next.keySet());
    variables().forEach(unknown::remove);
    if (!unknown.isEmpty()) {
      throw new IllegalArgumentException(
          "The counter system has no variable " + unknown + "; see variables()");
    }
    return DeepStack.call(
        () -> {
          TransitionSystem system = declared();
          Map<Term, Long> values = new HashMap<>();
          for (Term variable : system.variables()) {
            values.put(variable, state.getOrDefault(variable.name(), 0L));
            values.put(variable.primed(), next.getOrDefault(variable.name(), 0L));
          }
          if (values.entrySet().stream()
              .anyMatch(
                  value ->
                      value.getValue() < value.getKey().min()
                          || value.getValue() > value.getKey().max())) {
            return false;
          }
          Rewriter given = Rewriter.at(values);
          return Solver.isSatisfiable(
              given.apply(
                  and(
                      system.conservation(),
                      or(options.apply(system).stream().map(given::apply).toList()))),
              Budget.of(ReportingVerifier.DEFAULT_LIMIT));
        });
  }

  private synchronized TransitionSystem declared() {
    if (declared == null) {
      declared = model.declared().assuming(model.arrayInvariants());
    }
    return declared;
  }

  CompiledModel model() {
    return model;
  }

  ClassLoader loader() {
    return loader;
  }
}
