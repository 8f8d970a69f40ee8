package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.Presburger;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Monitor;
import dev.headcount.internal.spec.Specification;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The strongest projection of a counter system onto sums of its counters: the counters that it
 * drops become existential.
 */
public final class Projection {
  private static final int MOST_ELIMINATED = 8;

  private final TransitionSystem fine;
  private final List<Counter> counters;
  private final List<Term> variables;

  /** A projection that keeps the scalars of the specification, and these counters. */
  public Projection(TransitionSystem fine, Specification spec, List<Counter> counters) {
    this.fine = fine;
    this.counters = counters;
    this.variables =
        Stream.concat(spec.scalars().stream(), counters.stream().map(Counter::variable)).toList();
  }

  /** The projected system, given monitors and targets that are already on its counters. */
  public TransitionSystem system(List<Monitor> monitors, Function<String, Term> targets) {
    Set<Term> ghosts = new HashSet<>(monitors.stream().map(Monitor::variable).toList());
    Map<String, Goal> goals = new LinkedHashMap<>();
    fine.goals()
        .forEach(
            (name, goal) ->
                goals.put(
                    name,
                    new Goal(
                        targets.apply(name),
                        goal.breaches().stream().map(step -> step(step, ghosts)).toList(),
                        hide(goal.initialBreach(), ghosts),
                        goal.breached())));
    return new TransitionSystem(
        variables,
        hide(fine.initial(), ghosts),
        TRUE,
        fine.steps().stream().map(step -> step(step, ghosts)).toList(),
        monitors,
        goals,
        fine.activation());
  }

  private Step step(Step step, Set<Term> ghosts) {
    Rewriter after = Rewriter.of(step.updates());
    List<Term> conjuncts = new ArrayList<>(List.of(step.guard()));
    Map<Term, Term> updates = new LinkedHashMap<>();
    for (Term variable : variables) {
      Term form =
          counters.stream()
              .filter(counter -> counter.variable() == variable)
              .map(Counter::form)
              .findFirst()
              .orElse(variable);
      Term next = after.apply(form);
      Term change = minus(indicatorOf(next), indicatorOf(form));
      if (change.isLiteral() && !variable.isBoolean()) {
        if (change != ZERO) {
          updates.put(variable, plus(variable, change));
        }
      } else if (next != form) {
        updates.put(variable, variable.primed());
        conjuncts.add(equal(variable.primed(), next));
      }
    }
    return new Step(step.move(), List.of(), hide(and(conjuncts), ghosts), updates);
  }

  private static Term indicatorOf(Term term) {
    return term.isBoolean() ? indicator(term) : term;
  }

  private Term hide(Term formula, Set<Term> ghosts) {
    List<Term> conjuncts = new ArrayList<>();
    counters.forEach(counter -> conjuncts.add(equal(counter.variable(), counter.form())));
    conjuncts.addAll(List.of(fine.conservation(), formula));
    Term tied = and(conjuncts);
    Term solved = Presburger.solveFor(hidden(tied, ghosts), tied);
    Set<Term> left = hidden(solved, ghosts);
    Term eliminated = left.size() > MOST_ELIMINATED ? solved : Presburger.exists(left, solved);
    // Half an elimination, or one that swells the formula, only makes the solver's work harder.
    boolean isBetter =
        hidden(eliminated, ghosts).isEmpty()
            && (left.isEmpty() || eliminated.size() <= 2L * tied.size());
    return isBetter ? eliminated : tied;
  }

  private Set<Term> hidden(Term formula, Set<Term> ghosts) {
    Set<Term> hidden = Subterms.variables(formula);
    variables.forEach(
        variable -> {
          hidden.remove(variable);
          hidden.remove(variable.primed());
        });
    hidden.removeIf(variable -> ghosts.contains(variable) || fine.activation().contains(variable));
    return hidden;
  }
}
