package dev.headcount.internal.lasso;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;

/**
 * The values of the parameters for some sizes of the groups, by how far they are above their least
 * in all.
 *
 * <p>Of the many values that {@code N > 3 * T} and the like range over, few fit a size, and to run
 * the initializers for each would cost more than the search. So a {@link Sieve} sifts them, in the
 * states that the initializers give for the least values. The very smallest instances are not
 * sifted, since the formulas may be misread.
 */
final class Instances {
  /** How far each of the first few parameters is above its least value. */
  private record Prefix(List<Integer> above, int excess, int order) {}

  private static final int UNSIFTED_PROCESSES = 2;
  private static final int UNSIFTED_EXCESS = 1;
  private static final int FEW_PREFIXES = 100;
  private static final int MOST_PREFIXES = 50_000;

  private final Sieve sieve;
  private final Map<String, Integer> sizes;
  private final List<Location> parameters;
  private final int usualExcess;
  private final StateGraph probe;
  private final Visit noState;
  private final TermEvaluator evaluator;
  private final PriorityQueue<Prefix> prefixes =
      new PriorityQueue<>(Comparator.comparingInt(Prefix::excess).thenComparingInt(Prefix::order));

  private int made;

  Instances(StateGraphs graphs, Sieve sieve, Map<String, Integer> sizes) {
    this.sieve = sieve;
    this.sizes = sizes;
    parameters = graphs.spec().fields(Location.Kind.PARAMETER);
    Dimensions least = dimensions(List.of());
    usualExcess = 3 * least.processes() + 2 * parameters.size() + 4;
    probe = graphs.unshared(least, 1);
    probe.explorer().ignoreInitials();
    noState = probe.explorer().at(new int[0]);
    evaluator = new TermEvaluator(graphs.spec());
    add(List.of());
  }

  private void add(List<Integer> above) {
    prefixes.add(new Prefix(above, above.stream().mapToInt(Integer::intValue).sum(), made++));
  }

  boolean hasNext() {
    return !prefixes.isEmpty() && made < (isPastUsual() ? FEW_PREFIXES : MOST_PREFIXES);
  }

  /** Whether the values that a size of this kind usually has are all given. */
  boolean isPastUsual() {
    return prefixes.isEmpty() || prefixes.element().excess() > usualExcess;
  }

  /** In the units of an explorer's meter. */
  long work() {
    return probe.work() + evaluator.work() + 20L * made;
  }

  /** Does at most about so much work, and may give the next instance. */
  Optional<Dimensions> next(long work) {
    Prefix prefix = prefixes.element();
    List<Integer> above = prefix.above();
    int last = above.size() - 1;
    boolean fits =
        last < 0
            || (prefix.excess() <= UNSIFTED_EXCESS
                && noState.layout().processes() <= UNSIFTED_PROCESSES);
    if (!fits && mayHold(sieve.onNumbers().get(last), above, noState)) {
      Term onState = sieve.onState().get(last);
      if (onState != Logic.TRUE && !probe.start(probe.work() + work)) {
        return Optional.empty();
      }
      fits =
          onState == Logic.TRUE
              || probe.isPartial()
              || probe.firsts().stream().anyMatch(first -> mayHold(onState, above, first.state));
    }
    prefixes.remove();
    if (last >= 0) {
      List<Integer> sibling = new ArrayList<>(above);
      sibling.set(last, above.get(last) + 1);
      add(sibling);
    }
    if (fits && above.size() < parameters.size()) {
      List<Integer> child = new ArrayList<>(above);
      child.add(0);
      add(child);
    }
    return fits && above.size() == parameters.size()
        ? Optional.of(dimensions(above))
        : Optional.empty();
  }

  private long value(List<Integer> above, int parameter) {
    long least = parameters.get(parameter).variable().min();
    return Math.min(
        least + (parameter < above.size() ? above.get(parameter) : 0), Integer.MAX_VALUE);
  }

  private Dimensions dimensions(List<Integer> above) {
    Map<String, Long> values = new LinkedHashMap<>();
    parameters.forEach(parameter -> values.put(parameter.name(), value(above, values.size())));
    return new Dimensions(sizes, values);
  }

  private boolean mayHold(Term formula, List<Integer> above, Visit state) {
    for (int i = 0; i < above.size(); i++) {
      evaluator.bind(sieve.variables().get(i), value(above, i));
    }
    try {
      evaluator.load(state, new long[0]);
      return evaluator.holds(formula);
    } catch (ArithmeticException e) {
      // The bytecode will tell.
      return true;
    }
  }
}
