package dev.headcount.internal.examine;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Instance;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjLongConsumer;

/**
 * Puts the processes into the slots of an open instance, the actors first. The rest are its unnamed
 * ones.
 */
final class NamedReading extends Reading {
  private final Instance instance;

  NamedReading(CompiledModel model, Instance instance) {
    super(model);
    this.instance = instance;
  }

  @Override
  void readProcesses(
      Visit visit,
      Map<String, Map<Integer, long[]>> groups,
      List<Integer> actors,
      ObjLongConsumer<Term> values) {
    for (Role role : spec.roles()) {
      Map<Integer, long[]> members = requireNonNull(groups.get(role.name()));
      Set<Integer> order = new LinkedHashSet<>(actors);
      order.retainAll(members.keySet());
      order.addAll(members.keySet());
      Iterator<Integer> next = order.iterator();
      for (Instance.Slot slot : instance.slots()) {
        if (slot.role().equals(role.name())) {
          long[] fields = next.hasNext() ? members.get(next.next()) : null;
          values.accept(slot.present(), fields == null ? 0 : 1);
          for (int i = 0; i < role.fields().size(); i++) {
            Term variable = slot.fields().get(role.fields().get(i).variable());
            if (variable != null) {
              values.accept(variable, fields == null ? FREE : fields[i]);
            }
          }
        }
      }
    }
  }
}
