package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Relation;
import java.util.ArrayList;
import java.util.List;

/** The three obligations of an inductive invariant: initial, inductive, safe. */
final class Induction {
  private Induction() {}

  static void state(Script script, Problem problem, Term invariant, Term known) {
    if (!problem.locals(List.of(invariant)).isEmpty() || !invariant.isClosed()) {
      throw new Certificate.Refused("the invariant mentions what is not in the state");
    }
    Relation relation = Relation.of(problem);
    List<Term> now = problem.variables();
    List<Term> next =
        now.stream()
            .map(variable -> relation.next().containsKey(variable) ? variable.primed() : variable)
            .toList();
    List<Term> step = new ArrayList<>(List.of(relation.guard()));
    relation.next().forEach((variable, value) -> step.add(equal(variable.primed(), value)));

    script.comment("The system. Variables outside the state are existential.");
    script.declare(now);
    script.declare(next);
    script.define("initial", problem.initial());
    script.define("step", and(step));
    script.define("bad", problem.bad());
    script.define("known", now, known);
    script.comment("The proof.");
    script.define("invariant", now, invariant);

    String before = "(and " + script.call("invariant", now) + " " + script.call("known", now) + ")";
    script.oblige(
        "The invariant holds in every first state",
        "initial",
        "(not " + script.call("invariant", now) + ")");
    script.oblige(
        "Every step keeps the invariant",
        before,
        "step",
        script.call("known", next),
        "(not " + script.call("invariant", next) + ")");
    script.oblige("The invariant excludes the bad states", before, "bad");
  }
}
