package dev.headcount.internal.prove.explicit;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.system.Instance;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** Gives the same representative to states that differ only in the order of a group's members. */
final class SymmetryReduction {
  /** For each group, the places of each member's fields in a state. */
  private final Collection<List<int[]>> groups;

  SymmetryReduction(Instance instance, List<Term> variables) {
    this.groups =
        instance.slots().stream()
            .collect(
                Collectors.groupingBy(
                    Instance.Slot::role,
                    Collectors.mapping(
                        slot ->
                            slot.fields().values().stream().mapToInt(variables::indexOf).toArray(),
                        Collectors.toList())))
            .values();
  }

  long[] representative(long[] state) {
    long[] sorted = state.clone();
    groups.forEach(members -> sort(sorted, members));
    return sorted;
  }

  /** By insertion, since a group has few members. */
  private static void sort(long[] state, List<int[]> members) {
    for (int last = 1; last < members.size(); last++) {
      for (int i = last; i > 0 && isBefore(state, members.get(i), members.get(i - 1)); i--) {
        int[] one = members.get(i);
        int[] other = members.get(i - 1);
        for (int field = 0; field < one.length; field++) {
          long value = state[one[field]];
          state[one[field]] = state[other[field]];
          state[other[field]] = value;
        }
      }
    }
  }

  private static boolean isBefore(long[] state, int[] one, int[] other) {
    for (int field = 0; field < one.length; field++) {
      if (state[one[field]] != state[other[field]]) {
        return state[one[field]] < state[other[field]];
      }
    }
    return false;
  }
}
