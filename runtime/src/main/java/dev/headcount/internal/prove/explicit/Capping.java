package dev.headcount.internal.prove.explicit;

import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.greater;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes an instance finite: an int at the cap stands for any value from there up, and likewise
 * downward. A test that this leaves open goes either way, so the result has all the instance's
 * runs.
 */
final class Capping {
  /** A term's value on the capped ints, and when the true value may be above or below it. */
  private record Estimate(Term value, Term mayBeMore, Term mayBeLess) {}

  private final long cap;
  private final Set<Term> changing;
  private final Map<Term, Estimate> estimates = new HashMap<>();
  private final Rewriter tests = new Rewriter(this::test);

  private Capping(Problem problem, long cap) {
    this.cap = cap;
    this.changing = new HashSet<>(problem.variables());
    changing.removeAll(problem.frozen());
  }

  /** The monitors of the result are among its steps' updates. */
  static Problem of(Problem problem, long cap) {
    Capping capping = new Capping(problem, cap);
    return new Problem(
        problem.variables(),
        problem.initial(),
        problem.steps().stream().map(step -> capping.step(step, problem.updates(step))).toList(),
        List.of(),
        capping.tests.apply(problem.bad()),
        TRUE);
  }

  private Step step(Step step, Map<Term, Term> updates) {
    List<Term> guards = new ArrayList<>();
    Map<Term, Term> capped = new LinkedHashMap<>();
    updates.forEach(
        (variable, value) ->
            capped.put(
                variable,
                variable.isBoolean()
                    ? tests.apply(value)
                    : store(variable, estimate(value), guards)));
    guards.add(0, tests.apply(step.guard()));
    return new Step(step.move(), step.actors(), and(guards), capped, step.isBreach());
  }

  /** The new value of an int, which is chosen where the estimate leaves it open. */
  private Term store(Term variable, Estimate estimate, List<Term> guards) {
    Term value = estimate.value();
    Term least = number(least(variable));
    Term most = number(most(variable));
    Term chosen = Term.variable("new " + variable.name(), least.value(), most.value());
    Term isOpen =
        or(
            and(estimate.mayBeMore(), greater(most, value)),
            and(estimate.mayBeLess(), greater(value, least)));
    guards.add(
        implies(
            isOpen,
            and(
                or(estimate.mayBeLess(), atLeast(chosen, value)),
                or(estimate.mayBeMore(), atMost(chosen, value)))));
    return ite(
        isOpen, chosen, ite(greater(value, most), most, ite(greater(least, value), least, value)));
  }

  private long most(Term variable) {
    return variable.max() == Term.NO_MAX ? Math.max(cap, variable.min()) : variable.max();
  }

  private long least(Term variable) {
    return variable.min() == Term.NO_MIN ? Math.min(-cap, variable.max()) : variable.min();
  }

  private @Nullable Term test(Term atom) {
    if (atom.op() != Op.AT_LEAST && atom.op() != Op.EQUAL) {
      return null;
    }
    Estimate form = estimate(atom.arg(0));
    Term bound = number(atom.value());
    Term reaches = atLeast(form.value(), bound);
    Term mayHold = or(form.mayBeMore(), reaches);
    Term mayFail = or(form.mayBeLess(), not(reaches));
    if (atom.op() == Op.EQUAL) {
      mayHold = and(mayHold, or(form.mayBeLess(), atMost(form.value(), bound)));
      mayFail = or(form.mayBeLess(), form.mayBeMore(), not(equal(form.value(), bound)));
    }
    return mayHold == not(mayFail)
        ? mayHold
        : and(mayHold, or(not(mayFail), Term.flag("either way")));
  }

  private Estimate estimate(Term term) {
    Estimate known = estimates.get(term);
    if (known == null) {
      known =
          switch (term.op()) {
            case SUM -> sum(term);
            case DIV -> {
              Estimate dividend = estimate(term.arg(0));
              yield new Estimate(
                  Arithmetic.floorDiv(dividend.value(), term.value()),
                  dividend.mayBeMore(),
                  dividend.mayBeLess());
            }
            case ITE -> {
              Term condition = tests.apply(term.arg(0));
              Estimate then = estimate(term.arg(1));
              Estimate otherwise = estimate(term.arg(2));
              yield new Estimate(
                  ite(condition, then.value(), otherwise.value()),
                  ite(condition, then.mayBeMore(), otherwise.mayBeMore()),
                  ite(condition, then.mayBeLess(), otherwise.mayBeLess()));
            }
            default ->
                changing.contains(term)
                    ? new Estimate(
                        term,
                        and(bool(term.max() == Term.NO_MAX), atLeast(term, number(most(term)))),
                        and(bool(term.min() == Term.NO_MIN), atMost(term, number(least(term)))))
                    : new Estimate(term, FALSE, FALSE);
          };
      estimates.put(term, known);
    }
    return known;
  }

  private Estimate sum(Term sum) {
    Linear value = Linear.of(number(sum.value()));
    List<Term> more = new ArrayList<>();
    List<Term> less = new ArrayList<>();
    for (int i = 0; i < sum.args().size(); i++) {
      Estimate part = estimate(sum.arg(i));
      value.add(sum.factor(i), part.value());
      (sum.factor(i) > 0 ? more : less).add(part.mayBeMore());
      (sum.factor(i) > 0 ? less : more).add(part.mayBeLess());
    }
    return new Estimate(value.build(), or(more), or(less));
  }
}
