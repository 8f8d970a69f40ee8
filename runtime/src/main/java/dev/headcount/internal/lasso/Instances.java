package dev.headcount.internal.lasso;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.TermEvaluator;
import dev.headcount.internal.replay.Visit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The values of the parameters for some sizes of the groups, small ones first.
 *
 * <p>Of the many values that {@code N > 3 * T} and the like range over, few fit a size, and to run
 * the initializers for each would cost more than the search. So the formulas of the
 * {@code @Initial}s sift them, in the states that the initializers give for the least values. The
 * smallest few are not sifted, since the formulas may be misread.
 */
final class Instances {
  private static final int UNSIFTED_EXCESS = 1;
  private static final int FEW_VALUES = 100;
  private static final int MOST_VALUES = 50_000;

  private final Map<String, Integer> sizes;
  private final List<Location> parameters;
  private final List<Term> variables;
  private final int usualExcess;
  private final StateGraph probe;
  private final TermEvaluator evaluator;

  /** The conjuncts on just the parameters and the sizes, and the rest. */
  private final Term onNumbers;

  private final Term onState;
  private Iterator<Map<String, Integer>> excesses = Collections.emptyIterator();
  private int excess = -1;
  private int tried;
  private @Nullable List<Visit> states;

  Instances(StateGraphs graphs, Map<String, Integer> sizes) {
    RelationalSpec spec = graphs.spec();
    this.sizes = sizes;
    parameters = spec.fields(Location.Kind.PARAMETER);
    List<Term> own = parameters.stream().map(Location::variable).toList();
    variables = own.stream().map(variable -> variable.fresh(variable.name())).toList();
    Dimensions least = dimensions(Map.of());
    usualExcess = 3 * least.processes() + 8;
    probe = graphs.unshared(least, 1);
    probe.explorer().ignoreInitials();
    evaluator = new TermEvaluator(spec);
    Set<Term> numbers = new HashSet<>(own);
    spec.sorts().stream().map(Sort::size).forEach(numbers::add);
    List<Term> ofNumbers = new ArrayList<>();
    List<Term> ofState = new ArrayList<>();
    if (!own.isEmpty()) {
      spec.initials().stream()
          .flatMap(initial -> Logic.conjuncts(initial.term()).stream())
          .forEach(
              conjunct ->
                  (numbers.containsAll(Subterms.symbols(List.of(conjunct))) ? ofNumbers : ofState)
                      .add(FirstOrder.substituting(own, variables).apply(conjunct)));
    }
    onNumbers = Logic.and(ofNumbers);
    onState =
        ofState.isEmpty() || spec.start().stream().anyMatch(start -> reads(start, own))
            ? Logic.TRUE
            : Logic.and(ofState);
  }

  private static boolean reads(Action start, List<Term> parameters) {
    Action.Flat flat = start.flatten();
    List<Term> terms = new ArrayList<>(List.of(flat.guard()));
    flat.updates().stream().map(Update::value).forEach(terms::add);
    return !Collections.disjoint(Subterms.variables(terms), parameters);
  }

  boolean hasNext() {
    return tried == 0
        || (!parameters.isEmpty()
            && tried < MOST_VALUES
            && (tried < FEW_VALUES || excess < usualExcess || excesses.hasNext()));
  }

  /** Whether the values that a size of this kind usually has are all given. */
  boolean isPastUsual() {
    return excess > usualExcess;
  }

  /** In the units of an explorer's meter. */
  long work() {
    return probe.work() + evaluator.work() + 40L * tried;
  }

  /** Does at most about so much work, and tries at most one more way to set the parameters. */
  Optional<Dimensions> next(long work) {
    if (onState != Logic.TRUE && states == null) {
      if (!probe.start(probe.work() + work)) {
        return Optional.empty();
      }
      states = probe.firsts().stream().map(first -> first.state).toList();
    }
    if (!excesses.hasNext()) {
      excesses =
          Dimensions.compositions(parameters.stream().map(Location::name).toList(), ++excess)
              .iterator();
    }
    tried++;
    return Optional.of(dimensions(excesses.next()))
        .filter(dimensions -> excess <= UNSIFTED_EXCESS || mayStart(dimensions));
  }

  private Dimensions dimensions(Map<String, Integer> above) {
    Map<String, Long> values = new LinkedHashMap<>();
    for (Location parameter : parameters) {
      long value = parameter.variable().min() + above.getOrDefault(parameter.name(), 0);
      values.put(parameter.name(), Math.min(value, Integer.MAX_VALUE));
    }
    return new Dimensions(sizes, values);
  }

  private boolean mayStart(Dimensions dimensions) {
    for (int i = 0; i < variables.size(); i++) {
      evaluator.bind(
          variables.get(i), requireNonNull(dimensions.parameters().get(parameters.get(i).name())));
    }
    try {
      evaluator.load(probe.explorer().at(new int[0]), new long[0]);
      return evaluator.holds(onNumbers)
          && (states == null
              || probe.isPartial()
              || states.stream().anyMatch(state -> evaluator.load(state).holds(onState)));
    } catch (ArithmeticException e) {
      // The bytecode will tell.
      return true;
    }
  }
}
