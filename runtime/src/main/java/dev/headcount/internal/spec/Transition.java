package dev.headcount.internal.spec;

import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * One disjunct of the transition relation: there are distinct actors and choices such that the
 * guard holds and every round can be taken, in turn. A method has one for each way to take its
 * processes from the groups.
 *
 * @param name the method's name, with its parameter types if it is overloaded
 * @param parameterTypes as {@link Class#getName} gives them
 * @param updates the new value of each shared variable that may change
 */
public record Transition(
    String name,
    Site site,
    List<String> parameterTypes,
    List<Argument> arguments,
    List<Actor> actors,
    List<Choice> choices,
    List<Round> rounds,
    Term guard,
    Map<Term, Term> updates) {

  /** The same call, doing something else. */
  public Transition with(List<Actor> newActors, List<Round> newRounds, Term newGuard) {
    return new Transition(
        name, site, parameterTypes, arguments, newActors, choices, newRounds, newGuard, updates);
  }

  /** Everything that the transition computes. */
  public List<Term> terms() {
    List<Term> terms = new ArrayList<>(List.of(guard));
    terms.addAll(updates.values());
    actors.forEach(actor -> terms.addAll(actor.after().values()));
    rounds.forEach(round -> terms.addAll(round.terms()));
    return terms;
  }
}
