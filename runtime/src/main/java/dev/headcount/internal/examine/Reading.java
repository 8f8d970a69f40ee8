package dev.headcount.internal.examine;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.CompiledModel;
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

  /** The definitions of the fields, if they are encoded. */
  private final Map<Term, Update> definitions;

  private final TermEvaluator evaluator;

  Reading(CompiledModel model) {
    this.spec = model.spec();
    this.definitions =
        model.definitions().stream().collect(toMap(cell -> cell.function().symbol(), cell -> cell));
    this.evaluator = new TermEvaluator(model.relational());
    this.shared = spec.fields(Field.Kind.SHARED);
    this.parameters = spec.fields(Field.Kind.PARAMETER);
  }

  /**
   * Gives each variable its value, except for counters that are zero.
   *
   * @param actors the numbers of the processes that take the step to or from the state
   */
  final void read(Visit visit, List<Integer> actors, ObjLongConsumer<Term> values) {
    if (!definitions.isEmpty()) {
      evaluator.load(visit);
    }
    Dimensions dimensions = visit.dimensions();
    parameters.forEach(
        field ->
            values.accept(
                field.variable(), requireNonNull(dimensions.parameters().get(field.name()))));
    shared.forEach(
        field -> values.accept(field.variable(), valueOf(field, Layout.PROTOCOL, visit)));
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
            role.fields().stream().mapToLong(field -> valueOf(field, process, visit)).toArray());
      }
      groups.put(role.name(), members);
    }
    readProcesses(visit, groups, actors, values);
  }

  private long valueOf(Field field, int process, Visit visit) {
    Update definition = definitions.get(field.variable());
    if (definition == null) {
      return visit.value(process, field.name());
    }
    long value =
        evaluator.valueAt(
            definition.value(),
            definition.function().parameters(),
            process == Layout.PROTOCOL ? new long[0] : new long[] {process});
    if (value < field.variable().min() || value > field.variable().max()) {
      throw new Difference(field.name() + " leaves the range that was found for it.", visit);
    }
    return value;
  }

  /** Each group maps its members' numbers to their fields. */
  abstract void readProcesses(
      Visit visit,
      Map<String, Map<Integer, long[]>> groups,
      List<Integer> actors,
      ObjLongConsumer<Term> values);
}
