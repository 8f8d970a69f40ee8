package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.indicator;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Actor;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.Counting;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.WeightedProcess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pass through a transition on the counters: the actors are taken out of the counts, the rounds
 * move the rest, and the actors are put back.
 */
final class TransitionEncoding implements Counting.Population {
  private static final int MOST_PINNED = 128;
  private static final Term FLOW = Term.natural("flow");

  private final SystemBuilder system;
  private final Transition transition;
  private final List<Term> actorStates = new ArrayList<>();
  private final Map<Term, Term> actorFields = new HashMap<>();
  private final Map<Term, Linear> changes = new LinkedHashMap<>();
  private final Map<String, OtherProcesses> othersByRole = new LinkedHashMap<>();
  private final Counting counting;
  private final Existentials existentials;
  final List<Term> constraints = new ArrayList<>();

  /**
   * Takes the actors out.
   *
   * @param combination the local state of each actor, or null to leave that to variables
   */
  TransitionEncoding(
      SystemBuilder system,
      Transition transition,
      @Nullable List<Integer> combination,
      Existentials existentials) {
    this.system = system;
    this.transition = transition;
    this.existentials = existentials;
    for (int i = 0; i < transition.actors().size(); i++) {
      if (combination == null) {
        takeOut(transition.actors().get(i));
      } else {
        takeOut(transition.actors().get(i), combination.get(i));
      }
    }
    changes.keySet().forEach(counter -> constraints.add(atLeast(remaining(counter), ZERO)));
    this.counting = new Counting(this, actorFields);
  }

  private void takeOut(Actor actor, int number) {
    LocalState state = system.space.get(number);
    actorStates.add(number(number));
    state.fields().forEach((field, value) -> actorFields.put(actor.before().get(field), value));
    change(state.counter()).add(-1, ONE);
  }

  private void takeOut(Actor actor) {
    Term index =
        Term.variable(
            "local state of " + actor.name(), 0, Math.max(0, system.space.all().size() - 1));
    actorStates.add(index);
    List<Term> options = new ArrayList<>();
    for (int number : system.space.of(actor.role())) {
      LocalState state = system.space.get(number);
      Term isThere = isIn(state, actor.before());
      options.add(and(index.is(number), isThere));
      change(state.counter()).add(-1, indicator(isThere));
    }
    constraints.add(or(options));
  }

  private Term isIn(LocalState state, Map<Term, Term> fields) {
    system.work.spend(2);
    return and(
        state.fields().entrySet().stream()
            .map(field -> equal(requireNonNull(fields.get(field.getKey())), field.getValue()))
            .toList());
  }

  private Linear change(Term counter) {
    return changes.computeIfAbsent(counter, key -> new Linear());
  }

  private Term remaining(Term counter) {
    return changes.containsKey(counter) ? plus(counter, change(counter).build()) : counter;
  }

  Counting counting() {
    return counting;
  }

  Term freshCount() {
    return fresh(FLOW);
  }

  Term fresh(Term like) {
    return existentials.next(like);
  }

  /**
   * A role's other members. They cost time in the number of local states, so they are made only on
   * demand.
   */
  OtherProcesses others(String role) {
    return othersByRole.computeIfAbsent(
        role,
        name -> {
          system.work.spend(system.space.of(role).size() / 4);
          List<WeightedProcess> members =
              transition == system.spec.start()
                  ? List.of(new WeightedProcess(system.spec.role(role).size(), Map.of()))
                  : system.space.of(role).stream()
                      .map(system.space::get)
                      .map(state -> new WeightedProcess(remaining(state.counter()), state.fields()))
                      .toList();
          return new OtherProcesses(system, system.spec.role(role), this, members);
        });
  }

  @Override
  public List<WeightedProcess> members(String role, int rounds) {
    return others(role).after(rounds);
  }

  @Override
  public void noteTest() {
    system.work.spend(1);
  }

  /** Assumes something of every process of a role, actors too, before the first round. */
  void assume(String role, Function<Map<Term, Term>, Term> condition) {
    others(role).require(condition);
    actorsOf(role).forEach(actor -> constraints.add(condition.apply(meaning(actor.before()))));
  }

  /**
   * The formula that says that some process of a role, actors too, satisfies a condition after the
   * last round.
   */
  Term someone(String role, Function<Map<Term, Term>, Term> condition) {
    return or(
        others(role).someone(condition),
        or(actorsOf(role).map(actor -> condition.apply(meaning(actor.after()))).toList()));
  }

  private Stream<Actor> actorsOf(String role) {
    return transition.actors().stream().filter(actor -> actor.role().equals(role));
  }

  private Map<Term, Term> meaning(Map<Term, Term> fields) {
    return new Rewriter(counting::of).applyToValues(fields);
  }

  /** Takes the rounds. The flag says whether the ints are read afterwards. */
  void takeRounds(boolean keepsInts) {
    List<Round> rounds = transition.rounds();
    boolean isBreach = system.spec.breaches().stream().anyMatch(breach -> breach == transition);
    for (int i = 0; i < rounds.size(); i++) {
      Round round = rounds.get(i);
      OtherProcesses others = others(round.role());
      boolean isLast =
          rounds.subList(i + 1, rounds.size()).stream()
              .noneMatch(later -> later.role().equals(round.role()));
      if (round.quantifier() == Round.Quantifier.SOME) {
        constraints.add(
            others.someone(fields -> others.inRound(round, fields).apply(round.guard())));
      } else {
        others.take(
            round,
            isLast && !isBreach,
            (keepsInts || !isLast)
                && !system.spec.role(round.role()).fields(Field.Kind.INT_ARRAY).isEmpty());
      }
    }
    Term guard = counting.of(transition.guard());
    system.noteThresholds(guard);
    constraints.add(guard);
  }

  /** The step of a breach, which needs no state after it. */
  Step breach(int move) {
    return step(move, guard(), Map.of());
  }

  /**
   * The steps of the transition: one for each way that its actors may end, if their states are
   * known.
   */
  List<Step> steps(int move) {
    Term guard = guard();
    Map<Term, Term> ends = new LinkedHashMap<>();
    for (Actor actor : transition.actors()) {
      StateSpace.finitePart(system.spec.role(actor.role()), actor.after())
          .forEach((field, value) -> ends.put(actor.before().get(field), counting.of(value)));
    }
    boolean isSplit = actorStates.stream().allMatch(Term::isLiteral);
    List<Step> steps = new ArrayList<>();
    (isSplit ? CaseSplit.of(ends, TRUE, choices(), system.work) : Map.of(ends, TRUE))
        .forEach(
            (end, condition) -> {
              List<Term> conditions = new ArrayList<>(List.of(guard, condition));
              Map<Term, Linear> counts = countsOfOthers(conditions);
              transition.actors().forEach(actor -> putBack(actor, end, counts, conditions));
              Map<Term, Term> updates = new LinkedHashMap<>();
              counts.forEach((counter, count) -> updates.put(counter, count.build()));
              transition
                  .updates()
                  .forEach((variable, value) -> updates.put(variable, counting.of(value)));

              updates.entrySet().removeIf(update -> update.getKey() == update.getValue());
              steps.add(step(move, and(conditions), updates));
            });
    steps.removeIf(step -> step.guard() == FALSE);
    return steps;
  }

  private Term guard() {
    othersByRole.values().forEach(OtherProcesses::finish);
    return and(constraints);
  }

  private Map<Term, Linear> countsOfOthers(List<Term> conditions) {
    Map<Term, Linear> counts = new LinkedHashMap<>();
    changes.keySet().forEach(counter -> counts.put(counter, Linear.of(remaining(counter))));
    for (Role role : system.spec.roles()) {
      if (transition == system.spec.start()
          || transition.rounds().stream().anyMatch(round -> round.role().equals(role.name()))) {
        system.work.spend(system.space.of(role.name()).size());
        system
            .space
            .of(role.name())
            .forEach(number -> counts.put(system.space.get(number).counter(), new Linear()));
        for (WeightedProcess weighted : others(role.name()).now()) {
          system
              .space
              .find(role.name(), weighted.fields())
              .ifPresentOrElse(
                  state -> requireNonNull(counts.get(state.counter())).add(1, weighted.weight()),
                  () -> conditions.add(weighted.weight().is(0)));
        }
      }
    }
    return counts;
  }

  /** An end that has no counter is one that cannot be reached. */
  private void putBack(
      Actor actor, Map<Term, Term> ends, Map<Term, Linear> counts, List<Term> conditions) {
    Map<Term, Term> fields = StateSpace.finitePart(system.spec.role(actor.role()), actor.after());
    fields.replaceAll((field, value) -> requireNonNull(ends.get(actor.before().get(field))));
    List<LocalState> candidates =
        fields.values().stream().allMatch(Term::isLiteral)
            ? system.space.find(actor.role(), fields).stream().toList()
            : system.space.of(actor.role()).stream().map(system.space::get).toList();
    List<Term> options = new ArrayList<>();
    for (LocalState state : candidates) {
      Term isThere = isIn(state, fields);
      options.add(isThere);
      counts.computeIfAbsent(state.counter(), Linear::of).add(1, indicator(isThere));
    }
    conditions.add(or(options));
  }

  /** The choices, arguments and actors' ints. */
  private Set<Term> choices() {
    Set<Term> choices = new HashSet<>();
    transition.choices().forEach(choice -> choices.add(choice.variable()));
    transition.arguments().forEach(argument -> choices.add(argument.value()));
    transition
        .actors()
        .forEach(
            actor ->
                system
                    .spec
                    .role(actor.role())
                    .fields(Field.Kind.INT_ARRAY)
                    .forEach(field -> choices.add(actor.before().get(field.variable()))));
    choices.remove(ZERO);
    return choices;
  }

  /**
   * A choice that the guard pins down becomes its value, and one that no update needs is
   * eliminated.
   */
  private Step step(int move, Term guard, Map<Term, Term> updates) {
    Set<Term> hidden = choices();
    if (hidden.isEmpty()) {
      return new Step(move, actorStates, guard, updates);
    }
    Set<Term> conjuncts = new HashSet<>(Logic.conjuncts(guard));
    Map<Term, Long> pinned = new HashMap<>();
    hidden.stream()
        .filter(choice -> choice.hasAtMost(MOST_PINNED))
        .forEach(
            choice ->
                LongStream.rangeClosed(choice.min(), choice.max())
                    .filter(value -> conjuncts.contains(choice.is(value)))
                    .forEach(value -> pinned.put(choice, value)));
    Map<Term, Term> simpler = Rewriter.at(pinned).applyToValues(updates);
    simpler.entrySet().removeIf(update -> update.getKey() == update.getValue());
    hidden.removeAll(Subterms.variables(simpler.values()));
    return new Step(
        move, actorStates, system.work.exists(hidden, Rewriter.at(pinned).apply(guard)), simpler);
  }
}
