package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Presburger;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.ArrayFact;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Monitor;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.ActivationLiterals;
import dev.headcount.internal.system.Counting;
import dev.headcount.internal.system.Goal;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.TransitionSystem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Builds the system that has a counter for each state of a space. */
final class SystemBuilder {
  final Specification spec;
  final StateSpace space;
  final WorkMeter work;

  /** Whether rounds are written without flows, so that a projection can be quantifier-free. */
  final boolean closedForm;

  private final ActivationLiterals activation;
  private final Existentials existentials = new Existentials();
  private final Counting onCounters;
  private final List<Monitor> monitors;
  private final Map<String, List<ArrayFact>> invariants = new LinkedHashMap<>();
  private final Set<Term> guards = new LinkedHashSet<>();
  private final Map<ArrayFact, Term> violations = new HashMap<>();

  SystemBuilder(
      Specification spec,
      StateSpace space,
      ActivationLiterals activation,
      WorkMeter work,
      boolean closedForm) {
    this.spec = spec;
    this.space = space;
    this.activation = activation;
    this.work = work;
    this.closedForm = closedForm;
    this.onCounters = space.counting(weight -> weight, work);
    this.monitors = spec.monitors().stream().map(monitor -> monitor.map(onCounters::of)).toList();
    spec.stateProperties()
        .forEach(
            property ->
                invariants.put(
                    property.name(),
                    property.kind() == Property.Kind.INVARIANT
                        ? ArrayFact.in(property.formula(), spec.roles())
                        : List.of()));
    invariants.values().removeIf(List::isEmpty);
  }

  /** What a property's goal is, apart from the ints that the counters forget. */
  static Term targetOf(Property property, Specification spec) {
    return property.kind() == Property.Kind.INVARIANT
        ? not(ArrayFact.without(property.formula(), spec.roles()))
        : property.target();
  }

  TransitionSystem build() {
    List<Step> steps = new ArrayList<>();
    List<Step> breaches = new ArrayList<>();
    for (int move = 0; move < spec.transitions().size() + spec.breaches().size(); move++) {
      for (TransitionEncoding encoding : encodings(spec.move(move), false)) {
        if (move < spec.transitions().size()) {
          steps.addAll(encoding.steps(move));
        } else {
          breaches.add(encoding.breach(move));
        }
      }
    }
    breaches.removeIf(breach -> breach.guard() == FALSE);
    Map<String, Goal> goals = new LinkedHashMap<>();
    for (Property property : spec.stateProperties()) {
      Term target = onCounters.of(targetOf(property, spec));
      List<ArrayFact> facts = invariants.get(property.name());
      goals.put(
          property.name(),
          facts != null
              ? new Goal(target, breachesOf(facts), initial(facts), property.breached())
              : new Goal(
                  target,
                  property.kind() == Property.Kind.ASSERTIONS ? breaches : List.of(),
                  FALSE,
                  property.breached()));
    }
    Term conservation =
        and(
            spec.roles().stream()
                .map(
                    role ->
                        equal(
                            role.size(),
                            Arithmetic.sum(
                                space.of(role.name()).stream()
                                    .map(number -> space.get(number).counter())
                                    .toList())))
                .toList());
    return new TransitionSystem(
        variables(), initial(List.of()), conservation, steps, monitors, goals, activation);
  }

  private List<Term> variables() {
    return Stream.concat(spec.scalars().stream(), space.all().stream().map(LocalState::counter))
        .toList();
  }

  void noteThresholds(Term guard) {
    guards.add(guard);
  }

  /** The atoms on the state in the guards that were built. */
  List<Term> thresholds() {
    Set<Term> state = new HashSet<>(variables());
    return Subterms.atoms(guards).stream()
        .filter(atom -> state.containsAll(Subterms.variables(atom)))
        .toList();
  }

  /**
   * An encoding of all rounds for each combination of the actors' states. Before it, the ints
   * satisfy the invariants that are switched on.
   */
  private List<TransitionEncoding> encodings(Transition transition, boolean keepsInts) {
    List<TransitionEncoding> encodings =
        ActorCases.of(transition, space, !invariants.isEmpty())
            .map(
                combinations ->
                    combinations.stream()
                        .map(
                            combination ->
                                new TransitionEncoding(
                                    this, transition, combination, existentials.again()))
                        .toList())
            .orElseGet(
                () ->
                    List.of(new TransitionEncoding(this, transition, null, existentials.again())));
    for (TransitionEncoding encoding : encodings) {
      invariants.forEach(
          (name, facts) ->
              facts.forEach(
                  fact ->
                      encoding.assume(
                          fact.role(),
                          fields ->
                              implies(
                                  activation.assumed(name),
                                  not(violation(fact, fields, Map.of()))))));
      encoding.takeRounds(keepsInts);
    }
    return encodings;
  }

  /** The steps after which some process breaks one of the facts. */
  private List<Step> breachesOf(List<ArrayFact> facts) {
    List<Step> breaches = new ArrayList<>();
    for (int move = 0; move < spec.transitions().size(); move++) {
      int index = move;
      for (TransitionEncoding encoding : encodings(spec.move(move), true)) {
        // The facts speak of the state after the step, which primed variables stand for.
        Map<Term, Term> primed = new LinkedHashMap<>();
        variables().forEach(variable -> primed.put(variable, variable.primed()));
        monitors.forEach(monitor -> primed.put(monitor.variable(), monitor.next()));
        encoding.constraints.add(
            or(
                facts.stream()
                    .map(
                        fact ->
                            encoding.someone(
                                fact.role(), fields -> violation(fact, fields, primed)))
                    .toList()));
        for (Step step : encoding.steps(index)) {
          Map<Term, Term> values = new HashMap<>();
          variables()
              .forEach(
                  variable ->
                      values.put(
                          primed.get(variable), step.updates().getOrDefault(variable, variable)));
          breaches.add(
              new Step(index, step.actors(), Rewriter.of(values).apply(step.guard()), Map.of()));
        }
      }
    }
    breaches.removeIf(breach -> breach.guard() == FALSE);
    return breaches;
  }

  /**
   * That a process with these fields breaks a fact, in a state whose variables are replaced as the
   * map says.
   */
  private Term violation(ArrayFact fact, Map<Term, Term> fields, Map<Term, Term> state) {
    Map<Term, Term> placeholders = new HashMap<>();
    spec.role(fact.role())
        .fields()
        .forEach(field -> placeholders.put(field.variable(), field.variable()));
    Map<Term, Term> values = new HashMap<>(state);
    placeholders.forEach((field, placeholder) -> values.put(placeholder, fields.get(field)));
    work.spend(4);
    return Rewriter.of(values)
        .apply(
            violations.computeIfAbsent(
                fact,
                key ->
                    onCounters
                        .binding(fact.level(), fact.role(), placeholders)
                        .apply(fact.violation())));
  }

  /** The first states; given facts, those in which some process breaks one. */
  private Term initial(List<ArrayFact> broken) {
    // These formulas are conjoined, so each has variables of its own.
    TransitionEncoding encoding =
        new TransitionEncoding(this, spec.start(), List.of(), new Existentials());
    encoding.takeRounds(
        !broken.isEmpty()
            || spec.initials().stream()
                .anyMatch(initial -> !ArrayFact.in(initial.term(), spec.roles()).isEmpty()));
    List<Term> conjuncts = new ArrayList<>();
    for (Condition initial : spec.initials()) {
      Term isOn = activation.initial(initial.name());
      ArrayFact.in(initial.term(), spec.roles())
          .forEach(
              fact ->
                  encoding.assume(
                      fact.role(),
                      fields -> implies(isOn, not(violation(fact, fields, Map.of())))));
      conjuncts.add(implies(isOn, onCounters.of(ArrayFact.without(initial.term(), spec.roles()))));
    }
    if (!broken.isEmpty()) {
      encoding.constraints.add(
          or(
              broken.stream()
                  .map(
                      fact ->
                          encoding.someone(
                              fact.role(), fields -> violation(fact, fields, Map.of())))
                  .toList()));
    }
    List<Step> starts = encoding.steps(-1);
    if (starts.isEmpty()) {
      return FALSE;
    }
    List<Term> creation = new ArrayList<>();
    starts.get(0).updates().forEach((variable, value) -> creation.add(equal(variable, value)));
    creation.add(starts.get(0).guard());
    Set<Term> hidden = Subterms.variables(creation);
    hidden.removeAll(new HashSet<>(variables()));
    hidden.removeIf(
        variable ->
            activation.contains(variable)
                || monitors.stream().anyMatch(monitor -> monitor.variable() == variable));
    Term solved = Presburger.solveFor(hidden, and(creation));
    conjuncts.add(
        0,
        Presburger.exists(spec.start().choices().stream().map(Choice::variable).toList(), solved));
    return and(conjuncts);
  }
}
