package dev.headcount.internal.prove.predicates;

import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;

import dev.headcount.internal.certify.InductiveInvariant;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Relation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A problem in a solver, seen through its {@link Predicates}. Two flags turn on the first states
 * and the step.
 */
final class AbstractSystem {
  final Problem problem;
  final Predicates predicates;
  final Term starting = Term.flag("is starting");
  final Term stepping = Term.flag("is stepping");
  private final Solver solver;
  private final Term facts;
  private final Term focus;
  private final Rewriter after;

  AbstractSystem(Task task, Predicates predicates, Term facts, Solver solver) {
    this(task, predicates, facts, focusOf(task), solver);
  }

  /** One that has only the runs in which a formula on the frozen variables holds. */
  AbstractSystem(Task task, Predicates predicates, Term facts, Term focus, Solver solver) {
    this.problem = task.problem();
    this.predicates = predicates;
    this.solver = solver;
    this.facts = facts;
    this.focus = focus;
    Relation relation = Relation.of(problem);
    Map<Term, Term> primed = new HashMap<>();
    List<Term> step = new ArrayList<>(List.of(relation.guard()));
    relation
        .next()
        .forEach(
            (variable, value) -> {
              primed.put(variable, variable.primed());
              step.add(equal(variable.primed(), value));
            });
    this.after = Rewriter.of(primed);
    step.add(after.apply(and(problem.known(), facts)));
    solver.add(and(facts, focus, problem.known()));
    solver.add(implies(starting, problem.initial()));
    solver.add(implies(stepping, and(step)));
    Stream.concat(predicates.keys().stream(), predicates.joined().stream())
        .filter(Term::isBoolean)
        .forEach(
            predicate -> {
              solver.flagFor(predicate);
              flagAfter(predicate);
            });
  }

  /**
   * What a bad state needs of the variables that never change, such as an initially(...), is needed
   * all along.
   */
  private static Term focusOf(Task task) {
    Set<Term> frozen = task.problem().frozen();
    List<Term> needed = new ArrayList<>(Logic.conjuncts(task.problem().bad()));
    if (task.isBounded()) {
      needed.add(atMost(task.processes(), number(task.mostProcesses())));
    }
    return and(
        needed.stream()
            .filter(conjunct -> frozen.containsAll(Subterms.variables(conjunct)))
            .toList());
  }

  /** The flag for a formula on the state after the step. */
  Term flagAfter(Term formula) {
    return solver.flagFor(after.apply(formula));
  }

  /**
   * What the solver's model says of a predicate, before or after the step, as a formula on the
   * state.
   */
  Term observe(Term predicate, boolean isAfter) {
    return predicate.is(value(predicate, isAfter));
  }

  long value(Term onState, boolean isAfter) {
    Term term = isAfter ? after.apply(onState) : onState;
    return solver.value(term.isBoolean() ? solver.flagFor(term) : term);
  }

  boolean isBad(boolean isAfter) {
    return solver.holds(isAfter ? after.apply(problem.bad()) : problem.bad());
  }

  /** The proof for an invariant that was found under the facts and the focus. */
  Finding proof(Term invariant) {
    return new Finding.Safe(new InductiveInvariant(and(facts, implies(focus, invariant))));
  }
}
