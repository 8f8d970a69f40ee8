package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.times;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Counter;
import dev.headcount.internal.system.Counting;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The counters of a projection. It writes a sum of local states' counters in them, and adds a
 * counter for a sum that they cannot express.
 */
final class CounterBasis {
  private final Set<Term> fine = new HashSet<>();
  private final List<Counter> counters = new ArrayList<>();

  /**
   * Gaussian elimination: some local states' counters, in the projection's counters and the other
   * local states'.
   */
  private final Map<Term, Term> solved = new HashMap<>();

  CounterBasis(Specification spec, StateSpace space, WorkMeter work) {
    space.all().forEach(state -> fine.add(state.counter()));
    Counting counting = space.counting(weight -> weight, work);
    spec.counters()
        .forEach(counter -> add(Term.natural(counter.name() + "()"), counting.of(counter.term())));
    spec.roles()
        .forEach(
            role ->
                solve(
                    role.size(),
                    Arithmetic.sum(
                        space.of(role.name()).stream()
                            .map(number -> space.get(number).counter())
                            .toList())));
  }

  List<Counter> counters() {
    return List.copyOf(counters);
  }

  /** Whether the counters and sizes determine the count of every local state. */
  boolean isComplete() {
    return solved.size() == fine.size();
  }

  Term express(Term form) {
    for (Counter counter : counters) {
      if (counter.form() == form) {
        return counter.variable();
      }
    }
    Term reduced = Rewriter.of(solved).apply(form);
    return Collections.disjoint(Subterms.variables(reduced), fine)
        ? reduced
        : add(Term.natural("count#" + (counters.size() + 1)), form);
  }

  private Term add(Term variable, Term form) {
    counters.add(new Counter(variable, form));
    solve(variable, form);
    return variable;
  }

  private void solve(Term variable, Term form) {
    Term zero = minus(Rewriter.of(solved).apply(form), variable);
    Linear.of(zero).parts().entrySet().stream()
        .filter(part -> fine.contains(part.getKey()) && Math.abs(part.getValue()) == 1)
        .findFirst()
        .ifPresent(
            pivot -> {
              Term value = minus(pivot.getKey(), times(pivot.getValue(), zero));
              solved.replaceAll((known, old) -> Rewriter.replace(old, pivot.getKey(), value));
              solved.put(pivot.getKey(), value);
            });
  }
}
