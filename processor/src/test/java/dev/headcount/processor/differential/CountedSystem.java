package dev.headcount.processor.differential;

import static dev.headcount.internal.logic.Arithmetic.number;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Monitor;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Counter;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.TransitionSystem;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A counter system at one size, with how its variables are read off a state of the JVM. */
record CountedSystem(
    String name,
    CompiledModel model,
    Map<String, Integer> sizes,
    Map<String, Long> parameters,
    TransitionSystem system,
    List<LocalState> states,
    List<Counter> counters) {
  /** The role of each process, in order. */
  private List<Role> cast() {
    return model.spec().roles().stream()
        .flatMap(role -> Collections.nCopies(sizes.get(role.name()), role).stream())
        .toList();
  }

  /**
   * The state with every value in a window for each int of each process. The window covers all that
   * the tested models tell apart.
   */
  Stream<int[]> withAnyInts(int[] state) {
    Stream<int[]> states = Stream.of(state);
    int position = model.spec().fields(Field.Kind.SHARED).size();
    boolean isBounded = !model.arrayInvariants().isEmpty();
    for (Field field : cast().stream().flatMap(role -> role.fields().stream()).toList()) {
      int at = position++;
      if (field.kind() == Field.Kind.INT_ARRAY) {
        states =
            states.flatMap(
                base ->
                    IntStream.rangeClosed(isBounded ? 0 : -1, isBounded ? 2 : 4)
                        .mapToObj(value -> with(base, at, value)));
      }
    }
    return states;
  }

  /**
   * Every state of the projected local states that has the same counters and shared variables, up
   * to the order of processes.
   */
  List<int[]> alike(int[] state) {
    List<int[]> found = List.of(state);
    int position = model.spec().fields(Field.Kind.SHARED).size();
    for (Role role : cast()) {
      int from = position;
      found =
          found.stream()
              .flatMap(
                  base ->
                      states.stream()
                          .filter(local -> local.role().equals(role.name()))
                          .map(
                              local -> {
                                int[] changed = base.clone();
                                IntStream.range(0, role.fields().size())
                                    .forEach(
                                        i ->
                                            changed[from + i] =
                                                (int)
                                                    local
                                                        .fields()
                                                        .getOrDefault(
                                                            role.fields().get(i).variable(),
                                                            number(base[from + i]))
                                                        .value());
                                return changed;
                              }))
              .toList();
      position += role.fields().size();
    }
    Set<Map<Term, Long>> distinct = new HashSet<>();
    return found.stream()
        .filter(other -> vector(other).equals(vector(state)) && distinct.add(values(other)))
        .toList();
  }

  private static int[] with(int[] state, int position, int value) {
    int[] changed = state.clone();
    changed[position] = value;
    return changed;
  }

  Map<Term, Long> fixed() {
    Map<Term, Long> values = new HashMap<>();
    model.spec().roles().forEach(role -> values.put(role.size(), (long) sizes.get(role.name())));
    model
        .spec()
        .fields(Field.Kind.PARAMETER)
        .forEach(field -> values.put(field.variable(), (long) parameters.get(field.name())));
    return values;
  }

  private Map<Term, Long> values(int[] state) {
    Map<Term, Long> values = fixed();
    int position = 0;
    for (Field field : model.spec().fields(Field.Kind.SHARED)) {
      values.put(field.variable(), (long) state[position++]);
    }
    states.forEach(local -> values.put(local.counter(), 0L));
    for (Role role : cast()) {
      Map<Term, Term> fields = new HashMap<>();
      for (Field field : role.fields()) {
        fields.put(field.variable(), field.variable().constant(state[position++]));
      }
      LocalState local =
          states.stream()
              .filter(
                  known ->
                      known.role().equals(role.name())
                          && fields.entrySet().containsAll(known.fields().entrySet()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new AssertionError(
                          model.spec().simpleName() + " has no counter for " + fields));
      values.merge(local.counter(), 1L, Long::sum);
    }
    counters.forEach(
        counter -> values.put(counter.variable(), Rewriter.at(values).valueOf(counter.form())));
    return values;
  }

  List<Long> vector(int[] state) {
    return system.variables().stream().map(values(state)::get).toList();
  }

  Rewriter at(int[] state, Map<Term, Long> ghosts) {
    Map<Term, Long> values = values(state);
    values.keySet().retainAll(new HashSet<>(system.variables()));
    values.putAll(ghosts);
    return Rewriter.at(values);
  }

  Map<Term, Long> firstGhosts(int[] state) {
    Map<Term, Long> ghosts = new HashMap<>();
    system
        .monitors()
        .forEach(
            monitor ->
                ghosts.put(monitor.variable(), at(state, ghosts).valueOf(monitor.initial())));
    return ghosts;
  }

  Map<Term, Long> nextGhosts(int[] state, Map<Term, Long> ghosts) {
    return system.monitors().stream()
        .collect(
            Collectors.toMap(
                Monitor::variable, monitor -> at(state, ghosts).valueOf(monitor.next())));
  }
}
