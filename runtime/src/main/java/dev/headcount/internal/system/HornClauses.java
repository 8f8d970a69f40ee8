package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.and;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.SmtLib;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A problem as linear Horn clauses in CHC-COMP form. They are satisfiable if and only if no bad
 * state can be reached.
 */
public final class HornClauses {
  /** The predicate that holds of the reachable states. */
  public static final String PREDICATE = "reachable";

  /** Past so many steps times variables, one clause stands for all steps. */
  private static final long MOST_SPELLED_OUT = 100_000;

  private final Problem problem;
  private final SmtLib smt = new SmtLib();
  private final StringBuilder text = new StringBuilder("(set-logic HORN)\n");

  private HornClauses(Problem problem) {
    this.problem = problem;
  }

  public static String of(Problem problem) {
    return new HornClauses(problem).write();
  }

  private String write() {
    List<Term> state = problem.variables();
    text.append("(declare-fun " + PREDICATE + " (")
        .append(state.stream().map(SmtLib::sort).collect(joining(" ")))
        .append(") Bool)\n");
    clause(false, problem.initial(), state);
    if ((long) problem.steps().size() * state.size() <= MOST_SPELLED_OUT) {
      problem.steps().forEach(step -> step(step.guard(), problem.updates(step)));
    } else {
      Relation relation = Relation.of(problem);
      step(relation.guard(), relation.next());
    }
    clause(true, and(problem.known(), problem.bad()), null);
    return text.append("(check-sat)\n(exit)\n").toString();
  }

  private void step(Term guard, Map<Term, Term> updates) {
    List<Term> body = new ArrayList<>(List.of(problem.known(), guard));
    updates.forEach((variable, value) -> body.add(equal(variable.primed(), value)));
    clause(
        true,
        and(body),
        problem.variables().stream()
            .map(variable -> updates.containsKey(variable) ? variable.primed() : variable)
            .toList());
  }

  private void clause(boolean fromReachable, Term constraint, @Nullable List<Term> head) {
    Term body = withoutDivision(constraint);
    Set<Term> bound = new LinkedHashSet<>(problem.variables());
    bound.addAll(Subterms.variables(body));
    bound.addAll(head == null ? List.of() : head);
    List<String> premises =
        new ArrayList<>(List.of(fromReachable ? smt.call(PREDICATE, problem.variables()) : "true"));
    bound.forEach(variable -> premises.addAll(smt.bounds(variable)));
    if (bound.isEmpty()) {
      bound.add(Term.flag("unused"));
    }
    text.append("(assert (forall ")
        .append(smt.binders(bound))
        .append("\n  (=> (and ")
        .append(String.join(" ", premises))
        .append("\n    ")
        .append(smt.print(body))
        .append(")\n    ")
        .append(head == null ? "false" : smt.call(PREDICATE, head))
        .append(")))\n");
  }

  /** Spacer stalls on {@code div}, so each quotient gets a variable. */
  private static Term withoutDivision(Term formula) {
    Map<Term, Term> quotients = new LinkedHashMap<>();
    Subterms.ofKind(Op.DIV, List.of(formula))
        .forEach(
            division -> quotients.put(division, Term.variable("quotient#" + quotients.size())));
    Rewriter named = Rewriter.of(quotients);
    List<Term> conjuncts = new ArrayList<>(List.of(named.apply(formula)));
    quotients.forEach(
        (division, quotient) -> {
          Term remainder = minus(named.apply(division.arg(0)), times(division.value(), quotient));
          conjuncts.add(
              and(atLeast(remainder, ZERO), atMost(remainder, number(division.value() - 1))));
        });
    return and(conjuncts);
  }
}
