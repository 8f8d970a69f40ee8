package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Logic.FALSE;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Transition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Splits a transition by the local states of its actors. Where that gives too many steps, one step
 * with variables for those states is as exact.
 */
final class ActorCases {
  private static final int MOST_TRIED = 40_000;
  private static final int MOST_COMBINATIONS = 5_000;

  /**
   * The most combinations times local states, if each combination has to visit all local states.
   */
  private static final int MOST_WITH_COUNTS = 100_000;

  private static final int MOST_WITH_ROUNDS = 10_000;

  private final Transition transition;
  private final StateSpace space;
  private final long most;
  private final List<List<Integer>> combinations = new ArrayList<>();
  private int tried;

  private ActorCases(Transition transition, StateSpace space, boolean visitsAllStates) {
    this.transition = transition;
    this.space = space;
    int states = Math.max(1, space.all().size());
    this.most =
        visitsAllStates || !transition.rounds().isEmpty()
            ? MOST_WITH_ROUNDS / states
            : Subterms.ofKind(Op.COUNT, transition.terms()).isEmpty()
                ? MOST_COMBINATIONS
                : Math.min(MOST_COMBINATIONS, MOST_WITH_COUNTS / states);
  }

  /**
   * The combinations that the guard does not rule out at once, or nothing if there are too many.
   */
  static Optional<List<List<Integer>>> of(
      Transition transition, StateSpace space, boolean visitsAllStates) {
    ActorCases splitting = new ActorCases(transition, space, visitsAllStates);
    return transition.actors().isEmpty()
        ? Optional.of(List.of(List.of()))
        : splitting.extend(new ArrayList<>(), transition.guard())
            ? Optional.of(splitting.combinations)
            : Optional.empty();
  }

  private boolean extend(List<Integer> combination, Term guard) {
    if (combination.size() == transition.actors().size()) {
      combinations.add(List.copyOf(combination));
      return combinations.size() <= most;
    }
    Actor actor = transition.actors().get(combination.size());
    Predicate<Map<Term, Term>> eligible = space.guardFilter.of(transition, actor);
    for (int number : space.of(actor.role())) {
      if (!eligible.test(space.get(number).fields())) {
        continue;
      }
      Map<Term, Term> values = new HashMap<>();
      space
          .get(number)
          .fields()
          .forEach((field, value) -> values.put(actor.before().get(field), value));
      Term rest = Rewriter.of(values).apply(guard);
      combination.add(number);
      if (++tried > MOST_TRIED || (rest != FALSE && !extend(combination, rest))) {
        return false;
      }
      combination.remove(combination.size() - 1);
    }
    return true;
  }
}
