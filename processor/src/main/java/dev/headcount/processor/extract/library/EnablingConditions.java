package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.stream.Collectors.toMap;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Presburger;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Fairness;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Substitution;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** When an action can complete with a change to some annotated field. */
public final class EnablingConditions {
  /** Why no formula says it exactly, and what the user can do about that. */
  record Obstacle(String action, String cause, String cure) {}

  private final Interpreter in;
  private final Set<String> dependOnOrder;
  private final List<Obstacle> obstacles = new ArrayList<>();

  /** The set names the actions that throw in some orders only. */
  EnablingConditions(Interpreter in, Set<String> dependOnOrder) {
    this.in = in;
    this.dependOnOrder = dependOnOrder;
  }

  /** What {@code @Fair} says of a method, given its actions. */
  public static Fairness fairness(
      Interpreter in, List<Action> actions, Set<String> dependOnOrder, boolean isStrong) {
    EnablingConditions enabled = new EnablingConditions(in, dependOnOrder);
    Action first = actions.get(0);
    Term process =
        first.actors().isEmpty() ? null : Term.process(first.actors().get(0).name(), false);
    List<String> sorts =
        actions.stream()
            .flatMap(action -> action.actors().stream().limit(1))
            .map(Action.Parameter::sort)
            .distinct()
            .toList();
    Term formula =
        or(actions.stream().map(action -> enabled.withinLimits(action, process)).toList());
    if (process != null && sorts.size() == 1) {
      formula = Rewriter.replace(formula, FirstOrder.member(sorts.get(0), process), TRUE);
    }
    return new Fairness(
        first.name(),
        isStrong,
        process,
        sorts,
        formula,
        enabled.obstacle().isEmpty(),
        actions.stream().map(enabled::mayChange).toList());
  }

  /** Once there is one, the formulas only imply that their actions are enabled. */
  Optional<Obstacle> obstacle() {
    return obstacles.stream().findFirst();
  }

  /** For some actors. */
  Term of(Action action) {
    return amongActors(action.actors(), forActors(action));
  }

  /** Fairness asks nothing of a model, so a limit costs only exactness. */
  private Term withinLimits(Action action, @Nullable Term process) {
    try {
      return process == null ? of(action) : of(action, process);
    } catch (Limit.Exceeded | ArithmeticException e) {
      obstacles.add(new Obstacle(action.name(), "is too large", String.valueOf(e.getMessage())));
      return FALSE;
    }
  }

  /** For a process as the first actor, and some others. */
  private Term of(Action action, Term process) {
    List<Action.Parameter> actors = action.actors();
    return FirstOrder.substituting(Map.of(actors.get(0).variable(), process))
        .apply(amongActors(actors.subList(1, actors.size()), forActors(action)));
  }

  private static Term amongActors(List<Action.Parameter> actors, Term formula) {
    return FirstOrder.exists(
        actors.stream().map(actor -> FirstOrder.member(actor.sort(), actor.variable())).toList(),
        formula);
  }

  private Term forActors(Action action) {
    if (dependOnOrder.contains(action.name())) {
      obstacles.add(
          new Obstacle(
              action.name(),
              "may or may not throw, by the order of a stream",
              "Test for null inside the stream's lambda."));
      return FALSE;
    }
    Action.Flat flat = action.flatten();
    List<Stage> choosing =
        action.rounds().stream().filter(round -> !round.choices().isEmpty()).toList();
    Optional<Term> exact =
        choosing.isEmpty()
            ? Optional.of(completes(action, flat))
            : choosing.size() == 1
                ? new RoundChoices(this, action, flat, choosing.get(0)).eliminated()
                : Optional.empty();
    Term enabled =
        chosen(
            action,
            action.choices(),
            exact.orElseGet(() -> choosingAlike(action, flat, choosing)),
            flat.versions());
    for (Action.Parameter parameter : action.parameters()) {
      enabled = parameter.isActor() ? enabled : exists(action, parameter.variable(), enabled);
    }
    return enabled;
  }

  private Term completes(Action action, Action.Flat flat) {
    return and(flat.guard(), changes(action, flat));
  }

  private Term changes(Action action, Action.Flat flat) {
    return or(
        flat.updates().stream().map(update -> changes(update, action, flat.updates())).toList());
  }

  /** Past a limit, any step may be one that is taken. */
  private Term mayChange(Action action) {
    try {
      return changes(action, action.flatten());
    } catch (Limit.Exceeded | ArithmeticException e) {
      return TRUE;
    }
  }

  /** That an action is enabled with the same choices for all members of each round. */
  private Term choosingAlike(Action action, Action.Flat flat, List<Stage> rounds) {
    obstacles.add(
        new Obstacle(
            action.name(),
            "reads what the members chose in a forEach, and not just by one count",
            "Make each forEach a transition, or write out when it is enabled."));
    List<Term> leaves =
        rounds.stream()
            .flatMap(round -> round.choices().stream())
            .flatMap(choice -> choice.leaves().stream())
            .toList();
    Term result =
        new Rewriter(
                term ->
                    term.op() == Term.Op.APPLY && leaves.contains(term.function())
                        ? term.function()
                        : null)
            .apply(completes(action, flat));
    for (Term leaf : leaves) {
      result = exists(action, leaf, result);
    }
    return result;
  }

  /** That some values of the choices make a formula true. */
  Term chosen(Action action, List<Selection> choices, Term formula, Substitution versions) {
    Term result = formula;
    for (int i = choices.size() - 1; i >= 0; i--) {
      result = chosen(action, choices.get(i), result, versions);
    }
    return result;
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

  boolean isPlainFieldOf(String group, StateFunction function) {
    return function.parameters().size() == 1
        && ownerOf(function).filter(owner -> owner.name().equals(group)).isPresent();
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
  Term changes(Update update, Action action, List<Update> all) {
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
    Map<Term, Term> areDistinct = new HashMap<>();
    actors.forEach(
        one ->
            actors.stream()
                .filter(other -> other != one)
                .forEach(other -> areDistinct.put(equal(one, other), FALSE)));
    return or(
        or(
            actors.stream()
                .map(actor -> FirstOrder.substituting(Map.of(group.self, actor)).apply(formula))
                .map(Rewriter.of(areDistinct)::apply)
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

  Term exists(Action action, Term variable, Term formula) {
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
      obstacles.add(
          new Obstacle(
              action.name(),
              "uses the number "
                  + variable.name().replaceFirst("#.*", "")
                  + " in a set, a map, a query or a forEach",
              "Choose it from a small range, or write out when the transition is enabled."));
      return or(
          LongStream.of(0, 1)
              .map(value -> Math.max(variable.min(), Math.min(variable.max(), value)))
              .mapToObj(
                  value ->
                      FirstOrder.substituting(Map.of(variable, variable.constant(value)))
                          .apply(formula))
              .toList());
    }
    return without;
  }
}
