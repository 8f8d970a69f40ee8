package dev.headcount.processor.extract;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Argument;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Site;
import dev.headcount.internal.spec.Transition;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The transition being read: its choices, assumptions and rounds in the order in which they happen,
 * and a breach for each {@code assert}.
 */
final class Recording {
  private final String name;
  private final Site site;
  private final List<String> parameterTypes;
  private final Trail whole = new Trail();
  private final List<Round> rounds = new ArrayList<>();
  final List<Argument> arguments = new ArrayList<>();
  final List<Actor> actors = new ArrayList<>();
  final List<Transition> breaches = new ArrayList<>();
  private Trail current = whole;
  private int choices;

  Recording(String name, Site site, List<String> parameterTypes) {
    this.name = name;
    this.site = site;
    this.parameterTypes = parameterTypes;
  }

  void assume(Term formula) {
    current.assumptions.add(formula);
  }

  /**
   * A new choice like the given variable. That of a process which is no actor is one of its fields.
   */
  Term choose(Term like, Term made, @Nullable Value self) {
    Term variable = like.fresh(like.name() + "#" + ++choices);
    current.choices.add(
        new Choice(
            variable,
            like.name(),
            made,
            self instanceof Value.ActorRef actor ? actor.index() : Choice.NO_ACTOR));
    return self instanceof Value.Bound ? Processes.field(variable, 0) : variable;
  }

  /** Runs one process's step apart from the others, and gives what it assumed and chose. */
  Trail apart(Runnable step) {
    Trail own = new Trail();
    current = own;
    try {
      step.run();
    } finally {
      current = whole;
    }
    return own;
  }

  /** Adds an actor's step. */
  void add(Trail step) {
    whole.assumptions.addAll(step.assumptions);
    whole.choices.addAll(step.choices);
  }

  /** Adds the step of all other members, unless it does nothing. */
  void addRound(String role, Trail step, Map<Term, Term> updates) {
    Term guard = and(step.assumptions);
    if (guard != TRUE || !updates.isEmpty() || !step.choices.isEmpty()) {
      rounds.add(new Round(role, Round.Quantifier.EVERY, step.choices, guard, updates));
    }
  }

  int roundsOf(String role) {
    return (int) rounds.stream().filter(round -> round.role().equals(role)).count();
  }

  /**
   * Notes that an {@code assert} fails under a condition. The other processes of the same round do
   * not have to get through their steps.
   */
  void breach(Term fails, Site at, @Nullable Value self) {
    Term own = current == whole ? fails : and(and(current.assumptions), fails);
    if (own == FALSE) {
      return;
    }
    List<Round> taken = new ArrayList<>(rounds);
    List<Choice> made = new ArrayList<>(whole.choices);
    Term guard = and(whole.assumptions);
    if (self instanceof Value.Bound member) {
      taken.add(
          new Round(
              member.group().name,
              Round.Quantifier.SOME,
              List.copyOf(current.choices),
              own,
              Map.of()));
    } else {
      made.addAll(current == whole ? List.of() : current.choices);
      guard = and(guard, own);
    }
    breaches.add(
        new Transition(
            name,
            at,
            parameterTypes,
            arguments,
            List.copyOf(actors),
            made,
            taken,
            guard,
            Map.of()));
  }

  Transition finish(List<Actor> finalActors, Map<Term, Term> updates) {
    return new Transition(
        name,
        site,
        parameterTypes,
        arguments,
        finalActors,
        whole.choices,
        rounds,
        and(whole.assumptions),
        updates);
  }
}
