package dev.headcount.internal.examine;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Counter;
import dev.headcount.internal.system.LocalState;
import java.nio.LongBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;

/** Counts the processes in each local state, and adds those counts up for a projection. */
final class CounterReading extends Reading {
  private final List<LocalState> states;
  private final List<Counter> projection;
  private final Map<String, Map<LongBuffer, Term>> counters = new HashMap<>();
  private final Map<Term, Linear> forms = new HashMap<>();

  CounterReading(CompiledModel model, List<LocalState> states, List<Counter> projection) {
    super(model);
    this.states = states;
    this.projection = projection;
    projection.forEach(counter -> forms.put(counter.variable(), Linear.of(counter.form())));
  }

  @Override
  void readProcesses(
      Visit visit,
      Map<String, Map<Integer, long[]>> groups,
      List<Integer> actors,
      ObjLongConsumer<Term> values) {
    Map<Term, Long> counts = new HashMap<>();
    for (Role role : spec.roles()) {
      Map<LongBuffer, Term> known = counters.computeIfAbsent(role.name(), name -> new HashMap<>());
      for (long[] fields : requireNonNull(groups.get(role.name())).values()) {
        counts.merge(
            known.computeIfAbsent(LongBuffer.wrap(fields), key -> counterOf(role, fields, visit)),
            1L,
            Long::sum);
      }
    }
    counts.forEach(values::accept);
    for (Counter counter : projection) {
      Linear form = requireNonNull(forms.get(counter.variable()));
      values.accept(
          counter.variable(),
          form.constant()
              + counts.entrySet().stream()
                  .mapToLong(count -> form.factorOf(count.getKey()) * count.getValue())
                  .sum());
    }
  }

  private Term counterOf(Role role, long[] fields, Visit visit) {
    Map<Term, Term> values = new HashMap<>();
    Map<String, String> shown = new LinkedHashMap<>();
    for (int i = 0; i < fields.length; i++) {
      Field field = role.fields().get(i);
      values.put(field.variable(), field.variable().constant(fields[i]));
      shown.put(field.name(), field.show(fields[i]));
    }
    return states.stream()
        .filter(
            state ->
                state.role().equals(role.name())
                    && values.entrySet().containsAll(state.fields().entrySet()))
        .findFirst()
        .orElseThrow(
            () ->
                new Difference(
                    "a process gets into the local state "
                        + role.process()
                        + shown
                        + ", which has no counter.",
                    visit))
        .counter();
  }
}
