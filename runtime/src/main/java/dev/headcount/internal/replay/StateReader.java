package dev.headcount.internal.replay;

import static dev.headcount.internal.logic.Arithmetic.number;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Counting;
import dev.headcount.internal.system.Instance;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Evaluates a specification's terms on the states of a {@link Machine}. */
public final class StateReader {
  private final Specification spec;
  private final Instance instance;
  private final Map<Term, Term> parameters = new HashMap<>();
  private final List<Term> layout = new ArrayList<>();

  public StateReader(
      Specification spec, Map<String, Integer> sizes, Map<String, Integer> parameterValues) {
    this.spec = spec;
    this.instance = Instance.closed(spec, sizes);
    spec.fields(Field.Kind.PARAMETER)
        .forEach(
            field ->
                parameters.put(
                    field.variable(), number(requireNonNull(parameterValues.get(field.name())))));
    spec.fields(Field.Kind.SHARED).forEach(field -> layout.add(field.variable()));
    instance.slots().forEach(slot -> layout.addAll(slot.fields().values()));
  }

  /** The meaning of terms in a state, given the monitors' values. */
  public Counting meaning(int[] state, Map<Term, Term> ghosts) {
    Map<Term, Term> values = new HashMap<>(parameters);
    values.putAll(ghosts);
    for (int i = 0; i < state.length; i++) {
      values.put(layout.get(i), layout.get(i).constant(state[i]));
    }
    return instance.counting(values);
  }

  /** The monitors' values in a first state. */
  public Map<Term, Term> firstGhosts(int[] state) {
    Map<Term, Term> ghosts = new LinkedHashMap<>();
    spec.monitors()
        .forEach(
            monitor ->
                ghosts.put(monitor.variable(), meaning(state, ghosts).of(monitor.initial())));
    return ghosts;
  }

  /** The monitors' values after any step from a state. */
  public Map<Term, Term> nextGhosts(int[] state, Map<Term, Term> ghosts) {
    if (ghosts.isEmpty()) {
      return ghosts;
    }
    Counting now = meaning(state, ghosts);
    Map<Term, Term> next = new LinkedHashMap<>();
    spec.monitors().forEach(monitor -> next.put(monitor.variable(), now.of(monitor.next())));
    return next;
  }
}
