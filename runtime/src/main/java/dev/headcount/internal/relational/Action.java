package dev.headcount.internal.relational;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Site;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One disjunct of the transition relation: there are arguments and choices such that the guard
 * holds and every round can be taken. A method has one for each way to take its processes from the
 * groups.
 *
 * @param name the method's name, with its parameter types if it is overloaded
 * @param parameterTypes as {@link Class#getName} gives them
 * @param choices those of the protocol's own code
 * @param updates for each function that may change
 */
public record Action(
    String name,
    Site site,
    List<String> parameterTypes,
    List<Parameter> parameters,
    List<Selection> choices,
    List<Stage> rounds,
    Term guard,
    List<Update> updates) {
  /**
   * A parameter: a boolean, an enum, a number or a process.
   *
   * @param sort the group that a process is from, or empty
   */
  public record Parameter(String name, Type type, Term variable, String sort) {
    public boolean isActor() {
      return !sort.isEmpty();
    }
  }

  /**
   * The action as one guarded assignment, with no rounds and no versions. Its free variables
   * outside the state, and the functions of its rounds' choices, are existential.
   */
  public record Flat(Term guard, List<Update> updates, Substitution versions) {}

  /** The same action, which also chooses, assumes and updates some more. */
  public Action with(List<Selection> moreChoices, Term condition, List<Update> moreUpdates) {
    return new Action(
        name,
        site,
        parameterTypes,
        parameters,
        Stream.concat(choices.stream(), moreChoices.stream()).toList(),
        rounds,
        and(guard, condition),
        Stream.concat(updates.stream(), moreUpdates.stream()).toList());
  }

  public List<Parameter> actors() {
    return parameters.stream().filter(Parameter::isActor).toList();
  }

  /** That the actors are distinct members of their groups. */
  public Term hasActors() {
    List<Term> conjuncts = new ArrayList<>();
    List<Parameter> actors = actors();
    for (int i = 0; i < actors.size(); i++) {
      Parameter actor = actors.get(i);
      conjuncts.add(FirstOrder.member(actor.sort(), actor.variable()));
      actors
          .subList(0, i)
          .forEach(other -> conjuncts.add(not(equal(actor.variable(), other.variable()))));
    }
    return and(conjuncts);
  }

  /**
   * The guard then includes {@link #hasActors}. Put {@link Selection#made} through the versions.
   */
  public Flat flatten() {
    List<Update> definitions = new ArrayList<>();
    for (Stage round : rounds) {
      Substitution earlier = new Substitution(List.copyOf(definitions));
      round
          .versions()
          .forEach(version -> definitions.add(version.definition().map(earlier::apply)));
    }
    Substitution versions = new Substitution(definitions);
    List<Term> conjuncts = new ArrayList<>(List.of(hasActors(), versions.apply(guard)));
    rounds.forEach(round -> conjuncts.add(versions.apply(round.condition())));
    return new Flat(
        and(conjuncts),
        updates.stream().map(update -> update.map(versions::apply)).toList(),
        versions);
  }
}
