package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gives the processes of a specification boolean fields that the model does not have. */
final class Marks {
  private Marks() {}

  /** With a field that no transition changes. It starts false, or else with any value. */
  static Specification add(Specification spec, String group, Term field, boolean isChosen) {
    List<Role> roles =
        spec.roles().stream()
            .map(role -> role.name().equals(group) ? with(role, field) : role)
            .toList();
    return new Specification(
        spec.className(),
        spec.simpleName(),
        roles,
        spec.fields(),
        starting(spec.start(), group, field, isChosen),
        spec.initials(),
        spec.transitions().stream().map(transition -> keeping(transition, group, field)).toList(),
        spec.breaches().stream().map(breach -> keeping(breach, group, field)).toList(),
        spec.properties(),
        spec.monitors(),
        spec.counters());
  }

  private static Role with(Role role, Term field) {
    List<Field> fields = new ArrayList<>(role.fields());
    fields.add(new Field(field, Field.Kind.ENUM_ARRAY, role.site(), "", List.of()));
    return new Role(role.name(), role.size(), role.site(), role.process(), fields);
  }

  /** The group's first round makes its members, so it must give them every field. */
  private static Transition starting(Transition start, String group, Term field, boolean isChosen) {
    List<Round> rounds = new ArrayList<>(start.rounds());
    if (rounds.stream().noneMatch(round -> round.role().equals(group))) {
      rounds.add(new Round(group, Round.Quantifier.EVERY, List.of(), TRUE, Map.of()));
    }
    int first = rounds.stream().map(Round::role).toList().indexOf(group);
    Round round = rounds.get(first);
    List<Choice> choices = new ArrayList<>(round.choices());
    Map<Term, Term> updates = new LinkedHashMap<>(round.updates());
    Term choice = field.fresh(field.name() + "#1");
    if (isChosen) {
      // The model's code never makes this choice.
      choices.add(new Choice(choice, field.name(), FALSE, Choice.NO_ACTOR));
    }
    updates.put(field, isChosen ? Processes.field(choice, 0) : FALSE);
    rounds.set(first, new Round(group, round.quantifier(), choices, round.guard(), updates));
    return start.with(start.actors(), rounds, start.guard());
  }

  private static Transition keeping(Transition transition, String group, Term field) {
    return transition.with(
        transition.actors().stream()
            .map(actor -> actor.role().equals(group) ? keeping(actor, field) : actor)
            .toList(),
        transition.rounds(),
        transition.guard());
  }

  private static Actor keeping(Actor actor, Term field) {
    Term value = field.fresh(actor.name() + "." + field.name());
    Map<Term, Term> before = new LinkedHashMap<>(actor.before());
    Map<Term, Term> after = new LinkedHashMap<>(actor.after());
    before.put(field, value);
    after.put(field, value);
    return new Actor(actor.name(), actor.role(), before, after);
  }
}
