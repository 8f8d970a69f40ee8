package dev.headcount.processor.eliminate;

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
import dev.headcount.internal.system.Cohort;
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
 * <p>Their ints and choices are their own: "each process has ints such that" is "for each strand
 * that is not empty, there are ints such that" (reverse skolemization), since all of a strand may
 * use the same. A strand stays apart, with its condition pending, only while a later stage may read
 * its ints.
 */
final class Crowd {
  /**
   * So many processes that went the same way, each of which has own variables that satisfy the
   * condition.
   */
  private record Strand(Term weight, Map<Term, Term> fields, Term condition) {}

  private final SystemBuilder system;
  private final Role role;
  private final Passage passage;
  private final Set<Term> own = new HashSet<>();
  private final Map<Term, Term> projections = new HashMap<>();
  private final List<List<Cohort>> history = new ArrayList<>();
  private List<Strand> strands;

  Crowd(SystemBuilder system, Role role, Passage passage, List<Cohort> cohorts) {
    this.system = system;
    this.role = role;
    this.passage = passage;
    Map<Term, Term> ints = new HashMap<>();
    role.fields(Field.Kind.INT_ARRAY)
        .forEach(field -> ints.put(field.variable(), field.variable()));
    own.addAll(ints.values());
    history.add(cohorts);
    strands =
        cohorts.stream()
            .map(
                cohort ->
                    new Strand(
                        cohort.weight(),
                        ints.isEmpty() ? cohort.fields() : merged(cohort.fields(), ints),
                        TRUE))
            .toList();
  }

  private static Map<Term, Term> merged(Map<Term, Term> fields, Map<Term, Term> changes) {
    Map<Term, Term> merged = new HashMap<>(fields);
    merged.putAll(changes);
    return merged;
  }

  /** The cohorts after so many rounds. */
  List<Cohort> after(int rounds) {
    return history.get(rounds);
  }

  List<Cohort> now() {
    return after(history.size() - 1);
  }

  /** Adds what must hold of every process, given its fields. */
  void require(Function<Map<Term, Term>, Term> condition) {
    strands =
        strands.stream()
            .map(
                strand ->
                    new Strand(
                        strand.weight(),
                        strand.fields(),
                        and(strand.condition(), condition.apply(strand.fields()))))
            .toList();
  }

  /** The formula that says that some process can satisfy a condition on its fields. */
  Term someone(Function<Map<Term, Term>, Term> condition) {
    return or(
        strands.stream()
            .map(
                strand ->
                    and(
                        Arithmetic.positive(strand.weight()),
                        project(and(strand.condition(), condition.apply(strand.fields())))))
            .toList());
  }

  /** The meaning of a round's terms for a process with these fields. */
  Rewriter inRound(Round round, Map<Term, Term> fields) {
    Map<Term, Term> choices = new HashMap<>();
    round.choices().forEach(choice -> choices.put(choice.variable(), choice.variable()));
    own.addAll(choices.values());
    return passage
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
    Transport transport = new Transport(passage.constraints, passage::freshCount);
    List<Strand> next = new ArrayList<>();
    for (Strand strand : strands) {
      Rewriter self = inRound(round, strand.fields());
      Map<Term, Term> after = merged(strand.fields(), self.applyToValues(round.updates()));
      Map<Map<Term, Term>, Term> ways =
          new LinkedHashMap<>(
              Outcomes.of(
                  StateSpace.finitePart(role, after),
                  and(strand.condition(), self.apply(round.guard())),
                  own,
                  system.effort));
      ways.keySet().removeIf(target -> isLast && system.space.find(role.name(), target).isEmpty());
      if (keepsInts) {
        int first = next.size();
        ways.forEach(
            (target, condition) ->
                next.add(
                    new Strand(
                        ways.size() == 1 ? strand.weight() : passage.freshCount(),
                        merged(after, target),
                        condition)));
        passage.constraints.add(
            equal(
                strand.weight(),
                Arithmetic.sum(
                    next.subList(first, next.size()).stream().map(Strand::weight).toList())));
      } else {
        ways.replaceAll((target, condition) -> project(condition));
        ways.values().removeIf(guard -> guard == FALSE);
        transport.add(strand.weight(), ways);
      }
      system.effort.spend(4L * ways.size());
    }
    transport
        .solve(system.closedForm)
        .forEach(cohort -> next.add(new Strand(cohort.weight(), cohort.fields(), TRUE)));
    strands = next;
    history.add(
        next.stream()
            .map(
                strand -> new Cohort(strand.weight(), StateSpace.finitePart(role, strand.fields())))
            .toList());
  }

  /** Turns the conditions that are still pending into constraints. */
  void finish() {
    strands.forEach(
        strand ->
            passage.constraints.add(
                strand.condition() == TRUE
                    ? TRUE
                    : implies(Arithmetic.positive(strand.weight()), project(strand.condition()))));
  }

  /**
   * "There are own variables such that". One that is too costly to eliminate gets a name of its
   * own, and stays existential in the step, which is as exact.
   */
  private Term project(Term condition) {
    return projections.computeIfAbsent(
        condition,
        key -> {
          Term projected = system.effort.exists(own, key);
          Term result =
              new Rewriter(term -> own.contains(term) ? passage.fresh(term) : null)
                  .apply(projected);
          system.noteThresholds(result);
          return result;
        });
  }
}
