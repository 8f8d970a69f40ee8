package dev.headcount.internal.prove.explicit;

import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives states of an instance that behave alike the same representative: the processes of a group
 * are put in order, and an int that has <em>saturated</em> is capped. It has if no test tells its
 * larger values apart and no step lowers it but by overwriting it, as with a tally of votes that is
 * past every threshold. Both are bisimulations, so a shortest run stays one.
 */
final class Representatives {
  private static final long FIRST_CAP = 2;

  private final Problem problem;

  /** For each group, the places of each member's fields in a state. */
  private final Collection<List<int[]>> groups;

  /** For each variable, its cap, or the value at which to test it next. */
  private final long[] caps;

  private final BitSet saturated = new BitSet();
  private @Nullable Map<Term, Term> constants;

  Representatives(Instance instance, Problem problem) {
    List<Term> variables = problem.variables();
    this.problem = problem;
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
    this.caps = new long[variables.size()];
    Arrays.fill(caps, Long.MAX_VALUE);
  }

  /**
   * Caps ints from now on. The tests are not worth their cost in a small search.
   *
   * @param states the first states, at least
   */
  void beginCapping(List<long[]> states) {
    Map<Term, Term> ranges = new HashMap<>();
    Set<Term> frozen = problem.frozen();
    for (int i = 0; i < caps.length; i++) {
      Term variable = problem.variables().get(i);
      int place = i;
      if (!variable.isEnumerable() && frozen.contains(variable)) {
        LongSummaryStatistics values =
            states.stream().mapToLong(state -> state[place]).summaryStatistics();
        ranges.put(
            variable,
            values.getMin() == values.getMax()
                ? number(values.getMin())
                : Term.variable(variable.name(), values.getMin(), values.getMax()));
      } else if (variable.max() == Term.NO_MAX) {
        caps[i] = FIRST_CAP;
      }
    }
    constants = ranges;
  }

  boolean isCapping() {
    return constants != null;
  }

  long[] of(long[] state) {
    long[] capped = state.clone();
    for (int i = 0; i < state.length; i++) {
      while (state[i] > caps[i] && !saturated.get(i)) {
        if (saturates(problem.variables().get(i), caps[i])) {
          saturated.set(i);
        } else {
          caps[i] = caps[i] > Long.MAX_VALUE / 2 ? Long.MAX_VALUE : 2 * caps[i];
        }
      }
      capped[i] = Math.min(state[i], caps[i]);
    }
    groups.forEach(members -> sort(capped, members));
    return capped;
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

  /** Simplification decides a comparison by the ranges, so a saturated variable drops out. */
  private boolean saturates(Term variable, long cap) {
    Term large = Term.variable(variable.name(), cap, Term.NO_MAX);
    Map<Term, Term> values = new HashMap<>(requireNonNull(constants));
    values.put(variable, large);
    Rewriter given = Rewriter.of(values);
    List<Term> readers = new ArrayList<>(List.of(given.apply(problem.bad())));
    for (Step step : problem.steps()) {
      Term guard = given.apply(step.guard());
      if (guard != FALSE) {
        Map<Term, Term> updates = given.applyToValues(problem.updates(step));
        if (!staysLarge(updates.getOrDefault(variable, large), large)) {
          return false;
        }
        updates.remove(variable);
        readers.add(guard);
        readers.addAll(updates.values());
      }
    }
    return !Subterms.variables(readers).contains(large);
  }

  /** Whether a new value, where it depends on the old one, is no less. */
  private static boolean staysLarge(Term value, Term large) {
    if (!Subterms.contains(value, large)) {
      return true;
    }
    if (value.op() == Op.ITE) {
      return !Subterms.contains(value.arg(0), large)
          && staysLarge(value.arg(1), large)
          && staysLarge(value.arg(2), large);
    }
    Term gain = minus(value, large);
    return gain.min() >= 0 && !Subterms.contains(gain, large);
  }
}
