package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.spec.Monitor;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem whose steps all add constants, as a vector addition system with guards.
 *
 * <p>A boolean or enum that steps assign becomes one place for each value, of which exactly one
 * holds a token. A step whose effect depends on a condition or on a finite value becomes one rule
 * for each case.
 */
public final class Rules {
  private static final int MOST_RULES = 20_000;
  private static final int MOST_VALUES = 64;

  /**
   * One case of a step.
   *
   * @param locals the step's existential variables in this case
   * @param guard on the places and the frozen variables
   * @param effect what it adds to each place that it changes
   */
  public record Rule(Step step, Map<Term, Long> locals, Term guard, Map<Term, Long> effect) {}

  private final Problem problem;
  private final Set<Term> state;
  private final Set<Term> modes = new LinkedHashSet<>();
  private final Map<Term, Term> places = new LinkedHashMap<>();
  private final Map<Term, Term> witnessed = new LinkedHashMap<>();
  private final List<Rule> rules = new ArrayList<>();
  private final Rewriter onPlaces = new Rewriter(this::onPlaces);

  private Rules(Problem problem) {
    this.problem = problem;
    this.state = new HashSet<>(problem.variables());
  }

  /** The rules, if the problem has this shape. */
  public static Optional<Rules> of(Problem problem) {
    Rules rules = new Rules(problem);
    return rules.build() ? Optional.of(rules) : Optional.empty();
  }

  public Problem problem() {
    return problem;
  }

  public List<Rule> rules() {
    return Collections.unmodifiableList(rules);
  }

  /** Each place, with its value as a term on the problem's state. */
  public Map<Term, Term> places() {
    return Collections.unmodifiableMap(places);
  }

  /** For each {@code once}, its flag and its condition on the places. */
  Map<Term, Term> witnessed() {
    return witnessed;
  }

  /** A formula on the state, as one on the places. */
  Term translate(Term formula) {
    return onPlaces.apply(formula);
  }

  private boolean build() {
    if (problem.steps().size() > MOST_RULES) {
      return false;
    }
    for (Step step : problem.steps()) {
      for (Term variable : step.updates().keySet()) {
        if (!variable.hasAtMost(MOST_VALUES)) {
          places.put(variable, variable);
        } else if (modes.add(variable)) {
          values(variable)
              .forEach(
                  value -> places.put(variable.placeFor(value), indicator(variable.is(value))));
        }
      }
    }
    Set<Term> changing = new HashSet<>();
    for (Monitor monitor : problem.monitors()) {
      Term flag = monitor.variable();
      if (monitor.next() != flag) {
        changing.add(flag);
        Term condition = flag.isBoolean() ? Rewriter.replace(monitor.next(), flag, FALSE) : FALSE;
        boolean isOnce =
            monitor.initial() == FALSE && Rewriter.replace(monitor.next(), flag, TRUE) == TRUE;
        if (!isOnce || !Collections.disjoint(Subterms.variables(condition), changing)) {
          return false;
        }
        witnessed.put(flag, translate(condition));
      }
    }
    return problem.steps().stream()
        .allMatch(
            step ->
                Collections.disjoint(Subterms.variables(step.terms()), changing)
                    && split(step, Map.of(), step.guard(), step.updates()));
  }

  private boolean split(Step step, Map<Term, Long> fixed, Term guard, Map<Term, Term> updates) {
    if (guard == FALSE) {
      return true;
    }
    if (rules.size() >= MOST_RULES) {
      return false;
    }
    Map<Term, Long> effect = new LinkedHashMap<>();
    for (Map.Entry<Term, Term> update : updates.entrySet()) {
      Term variable = update.getKey();
      boolean isMode = modes.contains(variable);
      Long old = fixed.get(variable);
      if (isMode && old == null) {
        return splitOnValue(step, fixed, guard, updates, variable);
      }
      Term change = isMode ? update.getValue() : minus(update.getValue(), variable);
      if (!change.isLiteral()) {
        return splitOnPart(step, fixed, guard, updates, change);
      }
      if (old != null) {
        effect.put(variable.placeFor(old), -1L);
        effect.merge(variable.placeFor(change.value()), 1L, Long::sum);
      } else {
        effect.put(variable, change.value());
      }
    }
    for (Term local : Subterms.variables(guard)) {
      if (!state.contains(local)) {
        return local.hasAtMost(MOST_VALUES) && splitOnValue(step, fixed, guard, updates, local);
      }
    }
    effect.values().removeIf(change -> change == 0);
    rules.add(new Rule(step, fixed, translate(guard), effect));
    return true;
  }

  private boolean splitOnPart(
      Step step, Map<Term, Long> fixed, Term guard, Map<Term, Term> updates, Term change) {
    for (Term variable : Subterms.variables(change)) {
      if (variable.hasAtMost(MOST_VALUES)) {
        return splitOnValue(step, fixed, guard, updates, variable);
      }
    }
    Set<Term> atoms = Subterms.atoms(List.of(change));
    if (atoms.isEmpty() || !state.containsAll(Subterms.variables(change))) {
      return false;
    }
    Term atom = atoms.iterator().next();
    return split(
            step, fixed, and(guard, atom), Rewriter.of(Map.of(atom, TRUE)).applyToValues(updates))
        && split(
            step,
            fixed,
            and(guard, not(atom)),
            Rewriter.of(Map.of(atom, FALSE)).applyToValues(updates));
  }

  private boolean splitOnValue(
      Step step, Map<Term, Long> fixed, Term guard, Map<Term, Term> updates, Term variable) {
    return values(variable)
        .allMatch(
            value -> {
              Rewriter set = Rewriter.at(Map.of(variable, value));
              Map<Term, Long> more = new HashMap<>(fixed);
              more.put(variable, value);
              return split(
                  step,
                  more,
                  state.contains(variable) ? and(guard, variable.is(value)) : set.apply(guard),
                  set.applyToValues(updates));
            });
  }

  private @Nullable Term onPlaces(Term term) {
    if (modes.contains(term) && !term.isBoolean()) {
      return Arithmetic.sum(
          values(term).mapToObj(value -> times(value, term.placeFor(value))).toList());
    }
    Term atom = Logic.atomOf(term);
    Term mode = atom.op() == Op.AT_LEAST || atom.op() == Op.EQUAL ? atom.arg(0) : atom;
    if (!modes.contains(mode)) {
      return null;
    }
    return or(
        values(mode)
            .filter(value -> Rewriter.at(Map.of(mode, value)).apply(term) == TRUE)
            .mapToObj(value -> Arithmetic.positive(mode.placeFor(value)))
            .toList());
  }

  private static LongStream values(Term variable) {
    return LongStream.rangeClosed(variable.min(), variable.max());
  }
}
