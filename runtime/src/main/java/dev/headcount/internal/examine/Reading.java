package dev.headcount.internal.examine;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Specification;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjLongConsumer;

/** How a system's variables are read off a state of the bytecode. */
abstract class Reading {
  /** A value for a variable that may have any. */
  static final long FREE = Long.MIN_VALUE;

  /** The whole specification. */
  final Specification spec;

  private final List<Field> shared;
  private final List<Field> parameters;

  Reading(Specification spec) {
    this.spec = spec;
    this.shared = spec.fields(Field.Kind.SHARED);
    this.parameters = spec.fields(Field.Kind.PARAMETER);
  }

  /**
   * Gives each variable its value, except for counters that are zero.
   *
   * @param actors the numbers of the processes that take the step to or from the state
   */
  final void read(Visit visit, List<Integer> actors, ObjLongConsumer<Term> values) {
    Dimensions dimensions = visit.dimensions();
    parameters.forEach(
        field ->
            values.accept(
                field.variable(), requireNonNull(dimensions.parameters().get(field.name()))));
    shared.forEach(
        field -> values.accept(field.variable(), visit.value(Layout.PROTOCOL, field.name())));
    int number = 0;
    Map<String, Map<Integer, long[]>> groups = new HashMap<>();
    for (Role role : spec.roles()) {
      int size = dimensions.sizes().getOrDefault(role.name(), 0);
      values.accept(role.size(), size);
      Map<Integer, long[]> members = new LinkedHashMap<>();
      for (int i = 0; i < size; i++) {
        int process = number++;
        members.put(
            process,
            role.fields().stream()
                .mapToLong(field -> visit.value(process, field.name()))
                .toArray());
      }
      groups.put(role.name(), members);
    }
    readProcesses(visit, groups, actors, values);
  }

  /** Each group maps its members' numbers to their fields. */
  abstract void readProcesses(
      Visit visit,
      Map<String, Map<Integer, long[]>> groups,
      List<Integer> actors,
      ObjLongConsumer<Term> values);
}
