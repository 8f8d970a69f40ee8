package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.positive;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Transition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Lets a transition complete only if it changes a field, which is when fairness counts it as taken.
 * This comes before slicing, since a field that nothing else reads counts too. Counters do not show
 * who moves in a round, so a member notes it in a mark, which a last round clears.
 */
final class Progress {
  private Progress() {}

  /** A round that a later one undoes counts as a change, so no step that is taken is lost. */
  static Transition required(Transition transition, Map<String, Term> marks) {
    List<Term> changes = new ArrayList<>();
    transition.updates().forEach((variable, value) -> changes.add(not(equal(variable, value))));
    for (Actor actor : transition.actors()) {
      actor
          .before()
          .forEach(
              (field, value) ->
                  changes.add(not(equal(value, requireNonNull(actor.after().get(field))))));
    }
    if (or(changes) == TRUE) {
      return transition;
    }
    List<Round> rounds = new ArrayList<>();
    Map<String, Integer> taken = new LinkedHashMap<>();
    for (Round round : transition.rounds()) {
      rounds.add(noting(round, requireNonNull(marks.get(round.role()))));
      taken.merge(round.role(), 1, Integer::sum);
    }
    taken.forEach(
        (role, count) -> {
          Term moved = requireNonNull(marks.get(role));
          changes.add(positive(Processes.count(role, count, 0, Processes.field(moved, 0))));
          rounds.add(
              new Round(role, Round.Quantifier.EVERY, List.of(), TRUE, Map.of(moved, FALSE)));
        });
    return transition.with(transition.actors(), rounds, and(transition.guard(), or(changes)));
  }

  private static Round noting(Round round, Term moved) {
    List<Term> changes = new ArrayList<>(List.of(Processes.field(moved, 0)));
    round
        .updates()
        .forEach((field, value) -> changes.add(not(equal(Processes.field(field, 0), value))));
    Map<Term, Term> updates = new LinkedHashMap<>(round.updates());
    updates.put(moved, or(changes));
    return new Round(round.role(), round.quantifier(), round.choices(), round.guard(), updates);
  }
}
