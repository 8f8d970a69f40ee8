package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.headcount.Model;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Presburger;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Substitution;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** {@code stuck()}: no transition can complete with a change. */
final class Deadlock extends MethodTable {
  private final Interpreter in;
  private List<Action> transitions = List.of();
  private Set<String> dependOnOrder = Set.of();
  private @Nullable Term isStuck;

  Deadlock(Interpreter in) {
    super(Model.class);
    this.in = in;
    define("stuck", call -> new Value.Scalar(isStuck()));
  }

  void setTransitions(List<Action> all, Set<String> unsure) {
    transitions = all;
    dependOnOrder = unsure;
  }

  private Term isStuck() {
    if (in.context().mode() != Context.Mode.PROPERTY) {
      throw new Refusal(
          Tag.EFFECT,
          "stuck() asks about all transitions, which only a property may do. Write out the"
              + " condition that "
              + in.context().mode().description
              + " needs.");
    }
    in.contents.requireNoStream("stuck()", Tag.EFFECT);
    if (isStuck == null) {
      isStuck = not(or(transitions.stream().map(this::isEnabled).toList()));
    }
    return isStuck;
  }

  private Term isEnabled(Action action) {
    if (dependOnOrder.contains(action.name())) {
      throw undecidable(
          action,
          "may or may not throw, by the order of a stream",
          "Test for null inside the stream's lambda.");
    }
    Action.Flat flat = action.flatten();
    Term enabled =
        and(
            flat.guard(),
            or(
                flat.updates().stream()
                    .map(update -> changes(update, action, flat.updates()))
                    .toList()));
    if (action.rounds().stream().anyMatch(round -> !round.choices().isEmpty())) {
      enabled = withRoundChoices(action, flat);
    }
    for (int i = action.choices().size() - 1; i >= 0; i--) {
      enabled = chosen(action, action.choices().get(i), enabled, flat.versions());
    }
    for (Action.Parameter parameter : action.parameters()) {
      enabled = parameter.isActor() ? enabled : exists(action, parameter.variable(), enabled);
    }
    return FirstOrder.exists(
        action.actors().stream()
            .map(actor -> FirstOrder.member(actor.sort(), actor.variable()))
            .toList(),
        enabled);
  }

  /**
   * With one round, each member chooses for itself: all can take their steps, and one of them makes
   * a change.
   */
  private Term withRoundChoices(Action action, Action.Flat flat) {
    Stage round = action.rounds().get(0);
    Set<Term> choices =
        round.choices().stream().flatMap(choice -> choice.leaves().stream()).collect(toSet());
    List<Update> own =
        flat.updates().stream()
            .filter(
                update -> !Collections.disjoint(Subterms.symbols(List.of(update.value())), choices))
            .toList();
    Map<Term, Term> plain = new HashMap<>();
    choices.forEach(leaf -> plain.put(FirstOrder.apply(leaf, List.of(round.member())), leaf));
    Rewriter asOne = Rewriter.of(plain);
    Term guard = asOne.apply(round.guard());
    Term change =
        asOne.apply(
            or(
                own.stream()
                    .map(
                        update ->
                            update.function().parameters().size() != 1
                                ? TRUE
                                : not(
                                    equal(
                                        update.at(List.of(round.member())),
                                        update.function().at(List.of(round.member())))))
                    .toList()));
    Term rest = and(action.hasActors(), flat.versions().apply(action.guard()));
    Term others =
        or(
            flat.updates().stream()
                .filter(update -> !own.contains(update))
                .map(update -> changes(update, action, flat.updates()))
                .toList());
    boolean isSimple =
        action.rounds().size() == 1
            && own.stream()
                .allMatch(
                    update ->
                        update.function().parameters().size() == 1
                            && ownerOf(update.function())
                                .filter(group -> group.name().equals(round.sort()))
                                .isPresent())
            && Subterms.ofKind(Term.Op.APPLY, List.of(guard, change, rest)).stream()
                .noneMatch(read -> choices.contains(read.function()));
    if (!isSimple) {
      throw undecidable(
          action,
          "reads what the members chose in a forEach",
          "Make each forEach a transition, or write out when it is enabled.");
    }
    Term can = guard;
    Term moves = and(guard, change);
    for (int i = round.choices().size() - 1; i >= 0; i--) {
      can = chosen(action, round.choices().get(i).withRows(asOne::apply), can, flat.versions());
      moves = chosen(action, round.choices().get(i).withRows(asOne::apply), moves, flat.versions());
    }
    return and(
        rest,
        FirstOrder.forAll(round.domain(), can),
        or(others, FirstOrder.exists(round.domain(), moves)));
  }

  private Term chosen(Action action, Selection choice, Term formula, Substitution versions) {
    if (choice.isElement() && choice.type().hasNumbers()) {
      List<Term> blank =
          choice.leaves().stream()
              .map(
                  leaf ->
                      leaf.min() == 0
                          ? leaf.constant(0)
                          : dev.headcount.internal.relational.Type.blank(leaf))
              .toList();
      return or(
          and(
              not(versions.apply(choice.made())),
              FirstOrder.substituting(choice.leaves(), blank).apply(formula)),
          or(
              choice.candidates().stream()
                  .map(Update.Rows::renamed)
                  .map(
                      rows ->
                          FirstOrder.exists(
                              rows.domains(),
                              FirstOrder.substituting(
                                      choice.leaves(),
                                      rows.row().stream().map(versions::apply).toList())
                                  .apply(formula)))
                  .toList()));
    }
    Term result = formula;
    for (Term leaf : choice.leaves()) {
      result = exists(action, leaf, result);
    }
    return result;
  }

  private Optional<Value.GroupRef> ownerOf(StateFunction function) {
    return in.groups().stream()
        .filter(group -> function.parameters().contains(group.self))
        .findFirst();
  }

  /**
   * That an update changes its function somewhere. A map's values change only at keys that it has,
   * or had.
   */
  private Term changes(Update update, Action action, List<Update> all) {
    StateFunction function = update.function();
    Term differs = not(equal(update.value(), function.atParameters()));
    if (!function.hasFiniteDomain()) {
      StateFunction keys =
          in.heap.locations().stream()
              .filter(location -> location.functions().contains(function))
              .findFirst()
              .orElseThrow()
              .functions()
              .get(0);
      List<Update.Rows> rows = new ArrayList<>(Update.none(keys).candidates());
      all.stream()
          .filter(other -> other.function().equals(keys))
          .flatMap(other -> other.added().stream())
          .map(Update.Rows::renamed)
          .forEach(rows::add);
      return or(
          rows.stream()
              .map(
                  each ->
                      FirstOrder.exists(
                          each.domains(),
                          and(
                              each.when(),
                              FirstOrder.substituting(function.parameters(), each.row())
                                  .apply(differs))))
              .toList());
    }
    Optional<Value.GroupRef> owner = ownerOf(function);
    Term result = differs;
    for (Term parameter : function.parameters()) {
      result =
          owner.isPresent() && parameter == owner.get().self
              ? amongActorsOrOthers(action, owner.get(), result)
              : existsFinite(parameter, result);
    }
    return result;
  }

  /** The actors are taken apart, so that what only they get stays outside the quantifier. */
  private static Term amongActorsOrOthers(Action action, Value.GroupRef group, Term formula) {
    List<Term> actors =
        action.actors().stream()
            .filter(actor -> actor.sort().equals(group.name()))
            .map(Action.Parameter::variable)
            .toList();
    Map<Term, Term> isNoActor =
        actors.stream().collect(toMap(actor -> equal(group.self, actor), actor -> FALSE));
    return or(
        or(
            actors.stream()
                .map(actor -> FirstOrder.substituting(Map.of(group.self, actor)).apply(formula))
                .toList()),
        among(
            group,
            group.self,
            and(
                not(or(actors.stream().map(actor -> equal(group.self, actor)).toList())),
                Rewriter.of(isNoActor).apply(formula))));
  }

  private static Term among(Value.GroupRef group, Term variable, Term formula) {
    Term member = group.anyMember(variable.name()).process();
    return FirstOrder.exists(
        group.contains(member), FirstOrder.substituting(Map.of(variable, member)).apply(formula));
  }

  private Term existsFinite(Term variable, Term formula) {
    if (variable.sort() == Term.Sort.PROCESS) {
      return or(
          variable.min() < 0
              ? FirstOrder.substituting(Map.of(variable, FirstOrder.NULL)).apply(formula)
              : FALSE,
          or(in.groups().stream().map(group -> among(group, variable, formula)).toList()));
    }
    return or(
        LongStream.rangeClosed(variable.min(), variable.max())
            .mapToObj(
                value -> {
                  in.countEvaluation();
                  return FirstOrder.substituting(Map.of(variable, variable.constant(value)))
                      .apply(formula);
                })
            .toList());
  }

  private Term exists(Action action, Term variable, Term formula) {
    if (variable.sort() == Term.Sort.PROCESS || variable.hasAtMost(Limit.CASES.most())) {
      return existsFinite(variable, formula);
    }
    boolean isPlain =
        Subterms.all(List.of(formula)).stream()
            .noneMatch(
                part ->
                    (part.isBinder()
                            || part.op() == Term.Op.APPLY
                            || part.sort() == Term.Sort.PROCESS)
                        && Subterms.contains(part, variable));
    Term without = isPlain ? Presburger.exists(List.of(variable), formula) : formula;
    if (Subterms.contains(without, variable)) {
      throw undecidable(
          action,
          "uses the number "
              + variable.name().replaceFirst("#.*", "")
              + " in a set, a map, a query or a forEach",
          "Choose it from a small range, or write out when the transition is enabled.");
    }
    return without;
  }

  private static Refusal undecidable(Action action, String cause, String cure) {
    return new Refusal(
        Tag.UNSUPPORTED_JAVA,
        "stuck() cannot tell when "
            + action.name()
            + " is enabled, since that "
            + cause
            + ". "
            + cure);
  }
}
