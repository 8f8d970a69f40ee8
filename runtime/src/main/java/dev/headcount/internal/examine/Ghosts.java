package dev.headcount.internal.examine;

import dev.headcount.internal.logic.Evaluator;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Monitor;
import dev.headcount.internal.system.CompiledModel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The monitors' values along the runs of a sample, as the exact counter system moves them. */
final class Ghosts {
  private final List<Monitor> monitors;
  private final Valuation valuation;
  private final Evaluator evaluator;
  private final Map<Visit, Map<Term, Long>> values = new HashMap<>();

  Ghosts(CompiledModel model) {
    this.monitors = model.exact().monitors();
    List<Term> read = new ArrayList<>();
    monitors.forEach(
        monitor -> read.addAll(List.of(monitor.variable(), monitor.initial(), monitor.next())));
    List<Term> variables = List.copyOf(Subterms.variables(read));
    this.valuation =
        new Valuation(
            variables,
            new CounterReading(model, model.states(), List.of()),
            visit -> values.getOrDefault(visit, Map.of()));
    this.evaluator = new Evaluator(variables);
  }

  Map<Term, Long> at(Visit visit) {
    if (!monitors.isEmpty()) {
      Deque<Visit> missing = new ArrayDeque<>();
      for (Visit at = visit; at != null && !values.containsKey(at); at = at.parent()) {
        missing.push(at);
      }
      missing.forEach(earlier -> values.put(earlier, compute(earlier)));
    }
    return values.getOrDefault(visit, Map.of());
  }

  private Map<Term, Long> compute(Visit visit) {
    Visit parent = visit.parent();
    long[] state = valuation.of(parent == null ? visit : parent, List.of());
    Map<Term, Long> ghosts = new HashMap<>();
    for (Monitor monitor : monitors) {
      evaluator.load(state);
      long value = evaluator.compile(parent == null ? monitor.initial() : monitor.next()).value();
      ghosts.put(monitor.variable(), value);
      if (parent == null) {
        // A first value may read those of earlier monitors.
        state[valuation.positionOf(monitor.variable())] = value;
      }
    }
    return ghosts;
  }
}
