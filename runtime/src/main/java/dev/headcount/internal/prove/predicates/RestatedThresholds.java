package dev.headcount.internal.prove.predicates;

import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The thresholds that a process applies to what it has heard, restated on the counts that bound it:
 * where {@code votes <= count}, the test {@code 3 * votes > 2 * n} gives {@code 3 * count > 2 * n}.
 * That is what a process that passed the test tells of the state (von Gleissenthall, Bjørner and
 * Rybalchenko, PLDI 2016).
 */
final class RestatedThresholds {
  private static final int MOST_CASES = 64;

  private final Set<Term> state;
  private final Set<Term> counters;
  private final Map<Term, Set<Term>> bounds = new HashMap<>();
  private final Map<Term, Set<Term>> cases = new HashMap<>();

  private RestatedThresholds(Set<Term> state, Set<Term> counters) {
    this.state = state;
    this.counters = counters;
  }

  static Set<Term> of(Task task) {
    Problem problem = task.problem();
    Set<Term> counters = task.counters();
    Set<Term> state = new HashSet<>(problem.variables());
    Set<Term> thresholds = new LinkedHashSet<>();
    for (Step step : problem.steps()) {
      if (state.containsAll(Subterms.variables(step.terms()))) {
        continue;
      }
      Set<Term> comparisons = Subterms.atoms(step.terms());
      comparisons.removeIf(
          atom -> atom.isVariable() || state.containsAll(Subterms.variables(atom)));
      RestatedThresholds restated = new RestatedThresholds(state, counters);
      comparisons.forEach(restated::noteBound);
      comparisons.forEach(comparison -> thresholds.addAll(restated.restate(comparison)));
    }
    return thresholds;
  }

  /** Notes the value at which a comparison of one chosen number with some counts is tight. */
  private void noteBound(Term comparison) {
    Linear form = Linear.of(comparison.arg(0));
    List<Term> chosen =
        form.parts().keySet().stream()
            .filter(part -> !state.containsAll(Subterms.variables(part)))
            .toList();
    long factor = form.factorOf(chosen.get(0));
    if (comparison.op() == Op.AT_LEAST
        && chosen.size() == 1
        && chosen.get(0).isVariable()
        && Math.abs(factor) == 1
        && !Collections.disjoint(form.parts().keySet(), counters)) {
      // The atom bounds the number from above if its factor is negative, and else its negation
      // does.
      Term slack = minus(comparison.arg(0), number(comparison.value() - (factor > 0 ? 1 : 0)));
      bounds
          .computeIfAbsent(chosen.get(0), key -> new LinkedHashSet<>())
          .add(minus(chosen.get(0), times(factor, slack)));
    }
  }

  private List<Term> restate(Term comparison) {
    return cases(comparison.arg(0)).stream()
        .map(form -> Logic.atomOf(atLeast(form, number(comparison.value()))))
        .filter(this::isThreshold)
        .toList();
  }

  /** Comparisons of one count with another are too many to be worth their cost. */
  private boolean isThreshold(Term atom) {
    if (atom.op() != Op.AT_LEAST) {
      return false;
    }
    Linear form = Linear.of(atom.arg(0));
    return form.parts().keySet().stream()
            .filter(counters::contains)
            .map(counter -> form.factorOf(counter) > 0)
            .distinct()
            .count()
        == 1;
  }

  /** What a number may be, by either branch of each condition, with each choice at a bound. */
  private Set<Term> cases(Term term) {
    Set<Term> known = cases.get(term);
    if (known == null) {
      known =
          switch (term.op()) {
            case ITE ->
                few(Stream.concat(cases(term.arg(1)).stream(), cases(term.arg(2)).stream()));
            case DIV ->
                few(
                    cases(term.arg(0)).stream()
                        .map(each -> Arithmetic.floorDiv(each, term.value())));
            case SUM -> sums(term);
            default ->
                term.isLiteral() || state.contains(term)
                    ? Set.of(term)
                    : bounds.getOrDefault(term, Set.of());
          };
      cases.put(term, known);
    }
    return known;
  }

  private Set<Term> sums(Term sum) {
    Set<Term> sums = Set.of(number(sum.value()));
    for (int i = 0; i < sum.args().size(); i++) {
      long factor = sum.factor(i);
      Set<Term> parts = cases(sum.arg(i));
      sums =
          few(
              sums.stream()
                  .flatMap(start -> parts.stream().map(part -> plus(start, times(factor, part)))));
    }
    return sums;
  }

  private static Set<Term> few(Stream<Term> terms) {
    return terms.distinct().limit(MOST_CASES).collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
