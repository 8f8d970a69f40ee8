package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Argument;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Transition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Lowers one action. In a coarse lowering, whatever does not fit becomes a choice. */
final class Actions {
  private final Action action;
  private final Lowering model;
  private final Terms terms;
  private final Map<Term, Actor> actors = new LinkedHashMap<>();
  private final List<Argument> arguments = new ArrayList<>();
  private final List<Choice> choices = new ArrayList<>();
  private final List<Round> rounds = new ArrayList<>();
  private final List<Term> guard = new ArrayList<>();
  private final Rewriter outside;

  Actions(Action action, Lowering model) {
    this.action = action;
    this.model = model;
    this.terms = model.newTerms();
    this.outside = terms.with(part -> standIn(part, choices, variable -> variable), Map.of());
    action.parameters().forEach(this::addParameter);
    action.choices().stream()
        .filter(this::fits)
        .forEach(choice -> terms.addScalar(choice.leaves().get(0)));
  }

  private Term standIn(Term part, List<Choice> into, UnaryOperator<Term> read) {
    model.requireCoarse();
    Term variable = part.fresh("any#" + (into.size() + 1));
    into.add(new Choice(variable, "any", TRUE, Choice.NO_ACTOR));
    return read.apply(variable);
  }

  private boolean fits(Selection choice) {
    if (choice.isElement()) {
      model.requireCoarse();
    }
    return !choice.isElement();
  }

  private void addParameter(Action.Parameter parameter) {
    if (!parameter.isActor()) {
      terms.addScalar(parameter.variable());
      arguments.add(
          new Argument(
              parameter.name(),
              Choice.NO_ACTOR,
              "",
              parameter.variable(),
              Lowering.constantsOf(parameter.type())));
      return;
    }
    Map<Term, Term> before = new LinkedHashMap<>();
    model
        .role(parameter.sort())
        .fields()
        .forEach(
            field ->
                before.put(
                    field.variable(),
                    field.variable().fresh(parameter.name() + "." + field.name())));
    Actor actor =
        new Actor(parameter.name(), parameter.sort(), before, new LinkedHashMap<>(before));
    arguments.add(
        new Argument(
            parameter.name(),
            actors.size(),
            ((Type.Reference) parameter.type()).className(),
            ZERO,
            List.of()));
    actors.put(parameter.variable(), actor);
    terms.addActor(parameter.variable(), actor);
  }

  /** One transition; for a breach in a round, one for the other members and one for each actor. */
  List<Transition> lower() {
    Optional<Stage> failing =
        action.rounds().stream()
            .filter(round -> round.quantifier() == Round.Quantifier.SOME)
            .findFirst();
    action.rounds().stream()
        .filter(round -> round.quantifier() == Round.Quantifier.EVERY)
        .forEach(this::take);
    guard.add(outside.apply(action.guard()));
    choices.addAll(
        0,
        action.choices().stream()
            .filter(this::fits)
            .map(
                choice ->
                    choice(
                        choice,
                        choice.leaves().get(0),
                        outside.apply(choice.made()),
                        Choice.NO_ACTOR))
            .toList());
    if (failing.isEmpty()) {
      return List.of(transition(List.of(), List.of(), TRUE, updates()));
    }
    Stage round = failing.get();
    List<Transition> breaches =
        new ArrayList<>(List.of(transition(List.of(ofOthers(round)), List.of(), TRUE, Map.of())));
    for (Term actor : actorsOf(round.sort())) {
      List<Choice> own = new ArrayList<>();
      Term fails = ofActor(round, actor, own);
      breaches.add(transition(List.of(), own, fails, Map.of()));
    }
    return breaches;
  }

  private Transition transition(
      List<Round> last, List<Choice> own, Term fails, Map<Term, Term> updates) {
    return new Transition(
        action.name(),
        action.site(),
        action.parameterTypes(),
        arguments,
        List.copyOf(actors.values()),
        Stream.concat(choices.stream(), own.stream()).toList(),
        Stream.concat(rounds.stream(), last.stream()).toList(),
        and(and(guard), fails),
        updates);
  }

  private static Choice choice(Selection choice, Term variable, Term made, int actor) {
    return new Choice(variable, choice.label(), made, actor);
  }

  private List<Term> actorsOf(String sort) {
    return actors.keySet().stream()
        .filter(actor -> requireNonNull(actors.get(actor)).role().equals(sort))
        .toList();
  }

  private void take(Stage round) {
    rounds.add(ofOthers(round));
    actorsOf(round.sort()).forEach(actor -> guard.add(ofActor(round, actor, choices)));
    terms.addRound(round);
  }

  private Rewriter forMember(Term member, String sort, List<Choice> into) {
    return terms.with(
        part -> standIn(part, into, variable -> Processes.field(variable, 0)),
        Map.of(member, new Terms.Bound(0, sort, terms.roundsOf(sort))));
  }

  private Round ofOthers(Stage round) {
    List<Selection> fitting = round.choices().stream().filter(this::fits).toList();
    fitting.forEach(
        choice ->
            terms.define(
                choice.leavesOf(round.member()).get(0),
                Processes.field(choice.leaves().get(0), 0)));
    List<Choice> own = new ArrayList<>();
    Rewriter member = forMember(round.member(), round.sort(), own);
    own.addAll(
        0,
        fitting.stream()
            .map(
                choice ->
                    choice(
                        choice,
                        choice.leaves().get(0),
                        member.apply(choice.made()),
                        Choice.NO_ACTOR))
            .toList());
    Map<Term, Term> updates = new LinkedHashMap<>();
    round.versions().stream()
        .filter(version -> model.keeps(version.field()))
        .forEach(
            version ->
                updates.put(
                    version.field(),
                    member.apply(version.definition().at(List.of(round.member())))));
    updates.entrySet().removeIf(update -> update.getValue() == Processes.field(update.getKey(), 0));
    return new Round(round.sort(), round.quantifier(), own, member.apply(round.guard()), updates);
  }

  /** What an actor assumes in its own step of a round. */
  private Term ofActor(Stage round, Term actor, List<Choice> into) {
    Rewriter asActor = FirstOrder.substituting(Map.of(round.member(), actor));
    int index = List.copyOf(actors.keySet()).indexOf(actor);
    for (Selection choice : round.choices().stream().filter(this::fits).toList()) {
      Term leaf = choice.leaves().get(0);
      Term variable = leaf.fresh(requireNonNull(actors.get(actor)).name() + "." + leaf.name());
      terms.define(choice.leavesOf(actor).get(0), variable);
      into.add(choice(choice, variable, outside.apply(asActor.apply(choice.made())), index));
    }
    return outside.apply(asActor.apply(round.guard()));
  }

  /** Gives the actors their new fields, and tells those of the protocol. */
  private Map<Term, Term> updates() {
    Map<Term, Term> shared = new LinkedHashMap<>();
    List<Update> kept =
        action.updates().stream()
            .filter(update -> model.keeps(update.function().symbol()))
            .toList();
    kept.stream()
        .filter(update -> update.function().parameters().isEmpty())
        .forEach(update -> shared.put(update.function().symbol(), outside.apply(update.value())));
    shared.entrySet().removeIf(update -> update.getKey() == update.getValue());
    for (Role role : model.roles) {
      List<Choice> own = new ArrayList<>();
      Map<Term, Term> others = new LinkedHashMap<>();
      Term member = Term.process("p", false);
      Rewriter forMember = forMember(member, role.name(), own);
      for (Update update : kept) {
        Term field = update.function().symbol();
        if (role.fields().stream().anyMatch(each -> each.variable() == field)) {
          actorsOf(role.name())
              .forEach(
                  actor ->
                      requireNonNull(actors.get(actor))
                          .after()
                          .put(field, outside.apply(update.at(List.of(actor)))));
          others.put(field, forMember.apply(update.at(List.of(member))));
        }
      }
      // Only a write through a reference changes the other members outside a round.
      others
          .entrySet()
          .removeIf(update -> update.getValue() == Processes.field(update.getKey(), 0));
      if (!others.isEmpty()) {
        model.requireRestated();
        rounds.add(new Round(role.name(), Round.Quantifier.EVERY, own, TRUE, others));
      }
    }
    return shared;
  }
}
