package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The runs of one instance, unrolled in a solver. Any step may be left out, so a longer path rules
 * out no shorter run, and a question is a list of assumptions.
 */
final class SymbolicPath {
  private final Encoding encoding;
  private final RelationalSpec spec;
  private final Origin origin;
  private final List<Successor> states = new ArrayList<>();
  private final Map<Integer, Successor> breaches = new HashMap<>();
  private final Map<Term, Term> hasActed = new HashMap<>();
  private final Map<List<Integer>, Term> counts = new HashMap<>();

  SymbolicPath(Encoding encoding) {
    this.encoding = encoding;
    this.spec = encoding.universe.spec();
    this.origin = new Origin(encoding);
    states.add(step(origin, spec.start(), null));
  }

  private Successor step(Structure from, List<Action> actions, @Nullable Term firstActor) {
    return new Successor(
        encoding,
        from,
        actions.stream().map(action -> new Firing(encoding, from, action, firstActor)).toList());
  }

  Encoding encoding() {
    return encoding;
  }

  /** That the initializers run to their end, and that these {@code @Initial}s hold. */
  Term starts(List<Condition> initials) {
    Successor first = states.get(0);
    return encoding.name(
        and(
            first.isTaken,
            first.grounding.of(and(initials.stream().map(Condition::term).toList()))));
  }

  /** The first state. */
  Grounding first() {
    return states.get(0).grounding;
  }

  int length() {
    return states.size() - 1;
  }

  /** That a step is not left out. Step 0 is the start. */
  Term takes(int step) {
    return states.get(step).isTaken;
  }

  /** Adds a step that may be one action, perhaps with a given first actor. */
  void extend(Action action, @Nullable Term firstActor) {
    states.add(step(states.get(length()), List.of(action), firstActor));
  }

  /**
   * Adds a step that is one of some actions, and is taken only if the one before is. The members of
   * a group are interchangeable, so they are made to act for the first time in their order.
   */
  void extendInOrder(List<Action> actions) {
    Successor next = step(states.get(length()), actions, null);
    encoding.solver.add(implies(next.isTaken, takes(length())));
    states.add(next);
    Map<Term, Term> earlier = new HashMap<>(hasActed);
    for (Firing firing : next.firings) {
      Map<Term, Term> soFar = new HashMap<>(earlier);
      List<Term> actors = firing.actors();
      for (int i = 0; i < actors.size(); i++) {
        Term isAllowed = TRUE;
        for (Term member : encoding.universe.members(firing.action.actors().get(i).sort())) {
          Term acts = and(firing.isTaken, equal(actors.get(i), member));
          encoding.solver.add(implies(acts, isAllowed));
          isAllowed = soFar.getOrDefault(member, FALSE);
          soFar.merge(member, acts, Logic::or);
          hasActed.merge(member, acts, Logic::or);
        }
      }
    }
    hasActed.replaceAll((member, formula) -> encoding.name(formula));
  }

  /** That a property's goal is met after a step. For the assertions, a breach then follows. */
  Term goal(Property property, int step) {
    return property.kind() == Property.Kind.ASSERTIONS
        ? breach(step).isTaken
        : holds(property.target(), step);
  }

  Term holds(Term formula, int step) {
    return encoding.name(states.get(step).grounding.of(formula));
  }

  /** That a method is the breach after a step. */
  Term breachIn(String method, int step) {
    return encoding.name(
        or(
            breach(step).firings.stream()
                .filter(firing -> firing.action.name().equals(method))
                .map(firing -> firing.isTaken)
                .toList()));
  }

  private Successor breach(int step) {
    return breaches.computeIfAbsent(step, key -> step(states.get(step), spec.breaches(), null));
  }

  /** That at least so many of the steps up to one are taken: a sequential counter. */
  Term takesAtLeast(int count, int step) {
    if (count <= 0 || count > step) {
      return bool(count <= 0);
    }
    Term known = counts.get(List.of(count, step));
    if (known == null) {
      known =
          encoding.name(
              or(
                  takesAtLeast(count, step - 1),
                  and(takes(step), takesAtLeast(count - 1, step - 1))));
      counts.put(List.of(count, step), known);
    }
    return known;
  }

  /** What the solver's model takes up to a step, from the start on, and then perhaps a breach. */
  List<Firing> taken(int step, boolean endsInBreach) {
    return Stream.concat(
            states.subList(0, step + 1).stream(),
            endsInBreach ? Stream.of(breach(step)) : Stream.empty())
        .flatMap(state -> state.taken().stream())
        .toList();
  }

  Collection<Term> parameters() {
    return origin.parameters().values();
  }

  /** The run that these firings are in the solver's model. */
  Run run(String property, List<Firing> firings) {
    Map<String, Long> parameters = new LinkedHashMap<>();
    origin
        .parameters()
        .forEach((name, value) -> parameters.put(name, encoding.solver.value(value)));
    List<Run.Move> moves = new ArrayList<>();
    firings.forEach(
        firing -> moves.add(firing.move(moves.isEmpty() ? Run.START : firing.action.name())));
    return new Run(spec.className(), property, encoding.universe.sizes(), parameters, moves);
  }
}
