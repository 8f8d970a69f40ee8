package dev.headcount.internal.prove.predicates;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.TransitionSystem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Takes the numbers that processes choose out of the guards. A condition on them gives way to what
 * it implies of each {@linkplain RestatedThresholds restated threshold}, which is its Cartesian
 * abstraction. That takes small queries on each condition, where every query on a whole round would
 * carry the numbers of all. The result has more runs, so its invariants hold of the system.
 */
final class Weakening {
  private final Set<Term> state;
  private final Set<Term> thresholds;
  private final Term facts;
  private final Budget budget;
  private final Map<Term, Term> consequences = new HashMap<>();

  private Weakening(Task task, Set<Term> thresholds, Budget budget) {
    TransitionSystem system = task.knownFacts().system();
    Set<Term> frozen = task.problem().frozen();
    this.state = new HashSet<>(task.problem().variables());
    this.thresholds = thresholds;
    this.budget = budget;
    // These hold whatever the guards are, so they are among the weaker system's known facts.
    this.facts =
        and(
            system.conservation(),
            and(
                Logic.conjuncts(system.initial()).stream()
                    .filter(conjunct -> frozen.containsAll(Subterms.variables(conjunct)))
                    .toList()));
  }

  /** The task on the weaker system. */
  static Task of(Task task, Set<Term> thresholds, Budget budget) {
    return task.withSteps(new Weakening(task, thresholds, budget)::weaken);
  }

  private Step weaken(Step step) {
    Set<Term> needed = Subterms.variables(step.updates().values());
    needed.removeAll(state);
    return new Step(
        step.move(), step.actors(), weaken(step.guard(), needed), step.updates(), step.isBreach());
  }

  /** Formulas are in negation normal form, so a weaker part makes a weaker whole. */
  private Term weaken(Term formula, Set<Term> needed) {
    if (formula.op() == Op.OR) {
      return or(formula.args().stream().map(option -> weaken(option, needed)).toList());
    }
    List<Term> kept = new ArrayList<>();
    List<Term> onChoices = new ArrayList<>();
    for (Term conjunct : Logic.conjuncts(formula)) {
      Set<Term> variables = Subterms.variables(conjunct);
      if (state.containsAll(variables)) {
        kept.add(conjunct);
      } else if (Collections.disjoint(variables, needed)) {
        onChoices.add(conjunct);
      } else {
        kept.add(conjunct.op() == Op.OR ? weaken(conjunct, needed) : conjunct);
      }
    }
    if (!onChoices.isEmpty()) {
      kept.add(consequences.computeIfAbsent(and(onChoices), this::consequence));
    }
    return and(kept);
  }

  private Term consequence(Term condition) {
    try (Solver solver = new Solver(budget)) {
      solver.add(and(facts, condition));
      if (!solver.check()) {
        return FALSE;
      }
      List<Term> literals = new ArrayList<>();
      thresholds.forEach(atom -> literals.add(solver.holds(atom) ? atom : not(atom)));
      while (solver.check(not(solver.flagFor(and(literals))))) {
        literals.removeIf(literal -> !solver.holds(literal));
      }
      return and(literals);
    }
  }
}
