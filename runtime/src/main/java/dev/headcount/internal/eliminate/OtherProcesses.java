package dev.headcount.internal.eliminate;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Round;
import dev.headcount.internal.system.WeightedProcess;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * The members of one role that are not actors, on their way through a transition.
 *
 * <p>Their ints and choices are their own: "each process has ints such that" is "for each flow that
 * is not empty, there are ints such that" (reverse skolemization), since all of a flow may use the
 * same. A flow stays apart, with its condition pending, only while a later stage may read its ints.
 */
final class OtherProcesses {
  /**
   * So many processes that went the same way, each of which has own variables that satisfy the
   * condition.
   */
  private record Flow(Term weight, Map<Term, Term> fields, Term condition) {}

  private final SystemBuilder system;
  private final Role role;
  private final TransitionEncoding encoding;
  private final Set<Term> own = new HashSet<>();
  private final Map<Term, Term> projections = new HashMap<>();
  private final List<List<WeightedProcess>> history = new ArrayList<>();
  private List<Flow> flows;

  OtherProcesses(
      SystemBuilder system, Role role, TransitionEncoding encoding, List<WeightedProcess> members) {
    this.system = system;
    this.role = role;
    this.encoding = encoding;
    Map<Term, Term> ints = new HashMap<>();
    role.fields(Field.Kind.INT_ARRAY)
        .forEach(field -> ints.put(field.variable(), field.variable()));
    own.addAll(ints.values());
    history.add(members);
    flows =
        members.stream()
            .map(
                weighted ->
                    new Flow(
                        weighted.weight(),
                        ints.isEmpty() ? weighted.fields() : merged(weighted.fields(), ints),
                        TRUE))
            .toList();
  }

  private static Map<Term, Term> merged(Map<Term, Term> fields, Map<Term, Term> changes) {
    Map<Term, Term> merged = new HashMap<>(fields);
    merged.putAll(changes);
    return merged;
  }

  /** The weighted processes after so many rounds. */
  List<WeightedProcess> after(int rounds) {
    return history.get(rounds);
  }

  List<WeightedProcess> now() {
    return after(history.size() - 1);
  }

  /** Adds what must hold of every process, given its fields. */
  void require(Function<Map<Term, Term>, Term> condition) {
    flows =
        flows.stream()
            .map(
                flow ->
                    new Flow(
                        flow.weight(),
                        flow.fields(),
                        and(flow.condition(), condition.apply(flow.fields()))))
            .toList();
  }

  /** The formula that says that some process can satisfy a condition on its fields. */
  Term someone(Function<Map<Term, Term>, Term> condition) {
    return or(
        flows.stream()
            .map(
                flow ->
                    and(
                        Arithmetic.positive(flow.weight()),
                        project(and(flow.condition(), condition.apply(flow.fields())))))
            .toList());
  }

  /** The meaning of a round's terms for a process with these fields. */
  Rewriter inRound(Round round, Map<Term, Term> fields) {
    Map<Term, Term> choices = new HashMap<>();
    round.choices().forEach(choice -> choices.put(choice.variable(), choice.variable()));
    own.addAll(choices.values());
    return encoding
        .counting()
        .binding(0, role.name(), choices.isEmpty() ? fields : merged(fields, choices));
  }

  /**
   * Takes a round.
   *
   * @param isLast whether it ends the transition for this role, so that only states with a counter
   *     can result
   * @param keepsInts whether a later stage reads the ints
   */
  void take(Round round, boolean isLast, boolean keepsInts) {
    Transport transport = new Transport(encoding.constraints, encoding::freshCount);
    List<Flow> next = new ArrayList<>();
    for (Flow flow : flows) {
      Rewriter self = inRound(round, flow.fields());
      Map<Term, Term> after = merged(flow.fields(), self.applyToValues(round.updates()));
      Map<Map<Term, Term>, Term> ways =
          new LinkedHashMap<>(
              CaseSplit.of(
                  StateSpace.finitePart(role, after),
                  and(flow.condition(), self.apply(round.guard())),
                  own,
                  system.work));
      ways.keySet().removeIf(target -> isLast && system.space.find(role.name(), target).isEmpty());
      if (keepsInts) {
        int first = next.size();
        ways.forEach(
            (target, condition) ->
                next.add(
                    new Flow(
                        ways.size() == 1 ? flow.weight() : encoding.freshCount(),
                        merged(after, target),
                        condition)));
        encoding.constraints.add(
            equal(
                flow.weight(),
                Arithmetic.sum(
                    next.subList(first, next.size()).stream().map(Flow::weight).toList())));
      } else {
        ways.replaceAll((target, condition) -> project(condition));
        ways.values().removeIf(guard -> guard == FALSE);
        transport.add(flow.weight(), ways);
      }
      system.work.spend(4L * ways.size());
    }
    transport
        .solve(system.closedForm)
        .forEach(weighted -> next.add(new Flow(weighted.weight(), weighted.fields(), TRUE)));
    flows = next;
    history.add(
        next.stream()
            .map(
                flow ->
                    new WeightedProcess(flow.weight(), StateSpace.finitePart(role, flow.fields())))
            .toList());
  }

  /** Turns the conditions that are still pending into constraints. */
  void finish() {
    flows.forEach(
        flow ->
            encoding.constraints.add(
                flow.condition() == TRUE
                    ? TRUE
                    : implies(Arithmetic.positive(flow.weight()), project(flow.condition()))));
  }

  /**
   * "There are own variables such that". One that is too costly to eliminate gets a name of its
   * own, and stays existential in the step, which is as exact.
   */
  private Term project(Term condition) {
    return projections.computeIfAbsent(
        condition,
        key -> {
          Term projected = system.work.exists(own, key);
          Term result =
              new Rewriter(term -> own.contains(term) ? encoding.fresh(term) : null)
                  .apply(projected);
          system.noteThresholds(result);
          return result;
        });
  }
}
