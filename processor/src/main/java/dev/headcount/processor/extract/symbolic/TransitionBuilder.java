package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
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
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The transition being read: its choices, assumptions and rounds in the order in which they happen,
 * and a breach for each {@code assert}.
 */
public final class TransitionBuilder {
  private final String name;
  private final Site site;
  private final List<String> parameterTypes;
  private final GuardAndChoices whole = new GuardAndChoices();
  private final List<Round> rounds = new ArrayList<>();
  private final List<Argument> arguments = new ArrayList<>();
  private final List<Actor> actors = new ArrayList<>();
  private final List<Value.ActorRef> actorValues = new ArrayList<>();
  private final List<Transition> breaches = new ArrayList<>();
  private boolean hasAssert;
  private GuardAndChoices current = whole;
  private int choices;

  public TransitionBuilder(String name, Site site, List<String> parameterTypes) {
    this.name = name;
    this.site = site;
    this.parameterTypes = parameterTypes;
  }

  public void addArgument(Argument argument) {
    arguments.add(argument);
  }

  /** Adds a process parameter, given its type's binary name and a variable for each field. */
  public Value.ActorRef addActor(
      String parameter, String type, Value.GroupRef group, Map<Term, Term> before) {
    Value.ActorRef actor = new Value.ActorRef(group, actors.size());
    actorValues.add(actor);
    actors.add(new Actor(parameter, group.name(), before, before));
    arguments.add(new Argument(parameter, actor.index(), type, ZERO, List.of()));
    return actor;
  }

  /** The process parameters that belong to a group. */
  public List<Value.ActorRef> actorsOf(Value.GroupRef group) {
    return actorValues.stream().filter(actor -> actor.group() == group).toList();
  }

  /** Notes that the code has an {@code assert}, whether or not a path reaches it. */
  public void noteAssert() {
    hasAssert = true;
  }

  public boolean hasAssert() {
    return hasAssert;
  }

  public List<Transition> breaches() {
    return List.copyOf(breaches);
  }

  public void assume(Term formula) {
    current.assumptions.add(formula);
  }

  /**
   * A new choice like the given variable. That of a process which is no actor is one of its fields.
   */
  public Term choose(Term like, Term made, @Nullable Value self) {
    Term variable = like.fresh(like.name() + "#" + ++choices);
    current.choices.add(
        new Choice(
            variable,
            like.name(),
            made,
            self instanceof Value.ActorRef actor ? actor.index() : Choice.NO_ACTOR));
    return self instanceof Value.Bound ? Processes.field(variable, 0) : variable;
  }

  /** Runs one process's step, and keeps what it assumes and chooses apart from the others'. */
  public State into(GuardAndChoices own, Supplier<State> step) {
    current = own;
    try {
      return step.get();
    } finally {
      current = whole;
    }
  }

  /** Adds an actor's step. */
  public void add(GuardAndChoices step) {
    whole.assumptions.addAll(step.assumptions);
    whole.choices.addAll(step.choices);
  }

  /** Adds the step of all other members, unless it does nothing. */
  public void addRound(String role, GuardAndChoices step, Map<Term, Term> updates) {
    Term guard = and(step.assumptions);
    if (guard != TRUE || !updates.isEmpty() || !step.choices.isEmpty()) {
      rounds.add(new Round(role, Round.Quantifier.EVERY, step.choices, guard, updates));
    }
  }

  public int roundsOf(String role) {
    return (int) rounds.stream().filter(round -> round.role().equals(role)).count();
  }

  /**
   * Notes that an {@code assert} fails under a condition. The other processes of the same round do
   * not have to get through their steps.
   */
  public void breach(Term fails, Site at, @Nullable Value self) {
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
              member.group().name(),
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

  /** The transition, given what it leaves in each actor's fields and in the shared ones. */
  public Transition finish(
      Function<Value.ActorRef, Map<Term, Term>> fieldsAfter, Map<Term, Term> updates) {
    List<Actor> finalActors =
        actorValues.stream()
            .map(
                value -> {
                  Actor actor = actors.get(value.index());
                  return new Actor(
                      actor.name(), actor.role(), actor.before(), fieldsAfter.apply(value));
                })
            .toList();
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
