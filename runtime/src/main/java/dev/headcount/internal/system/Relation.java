package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Monitor;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All steps of a problem as one guarded assignment, of size linear in theirs.
 *
 * @param taken for each step, the formula that says that it is the one taken; exactly one holds
 * @param next the new value of each variable that may change
 */
public record Relation(List<Term> taken, Term guard, Map<Term, Term> next) {
  public static Relation of(Problem problem) {
    List<Step> steps = problem.steps();
    List<Term> taken = new ArrayList<>();
    List<Term> guards = new ArrayList<>(List.of(bool(!steps.isEmpty())));
    Map<Term, Map<Term, BitSet>> cases = new LinkedHashMap<>();
    // A ladder of flags picks the step: each says "this step or a later one", and implies the one
    // before.
    List<Term> ladder = new ArrayList<>(List.of(TRUE));
    for (int i = 0; i < steps.size(); i++) {
      int step = i;
      Term reached = ladder.get(i);
      Term passed = i + 1 < steps.size() ? Term.flag("after step#" + i) : FALSE;
      Term chosen = and(reached, not(passed));
      ladder.add(passed);
      taken.add(chosen);
      guards.addAll(List.of(implies(passed, reached), implies(chosen, steps.get(i).guard())));
      steps
          .get(i)
          .updates()
          .forEach(
              (variable, value) ->
                  cases
                      .computeIfAbsent(variable, key -> new LinkedHashMap<>())
                      .computeIfAbsent(value, key -> new BitSet())
                      .set(step));
    }
    Map<Term, Term> next = new LinkedHashMap<>();
    cases.forEach(
        (variable, values) -> {
          Term value = variable;
          for (Map.Entry<Term, BitSet> option : values.entrySet()) {
            value = ite(isAmong(option.getValue(), ladder), option.getKey(), value);
          }
          next.put(variable, value);
        });
    BitSet breaches = new BitSet();
    IntStream.range(0, steps.size()).filter(i -> steps.get(i).isBreach()).forEach(breaches::set);
    Term isBreach = isAmong(breaches, ladder);
    for (Monitor monitor : problem.monitors()) {
      if (monitor.next() != monitor.variable()) {
        next.put(monitor.variable(), ite(isBreach, monitor.variable(), monitor.next()));
      }
    }
    return new Relation(taken, and(guards), next);
  }

  /**
   * That one of some steps is taken. Neighbours share one test: with one each, simplifying the
   * disjunction would take quadratic time.
   */
  private static Term isAmong(BitSet steps, List<Term> ladder) {
    List<Term> stretches = new ArrayList<>();
    int first = steps.nextSetBit(0);
    while (first >= 0) {
      int end = steps.nextClearBit(first);
      stretches.add(and(ladder.get(first), not(ladder.get(end))));
      first = steps.nextSetBit(end);
    }
    return or(stretches);
  }

  /** A formula on the state, as it reads after the step. */
  public Term after(Term formula) {
    return Rewriter.of(next).apply(formula);
  }

  /** The guard and the new values. */
  public List<Term> terms() {
    return Stream.concat(Stream.of(guard), next.values().stream()).toList();
  }
}
