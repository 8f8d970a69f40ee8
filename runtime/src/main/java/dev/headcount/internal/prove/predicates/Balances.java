package dev.headcount.internal.prove.predicates;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;

import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Guesses bounds on what is left of a shared int when each process's share is taken off, such as
 * "the reference count is at least twice the holders". The share of a local state is what a process
 * adds to the int on some way there.
 */
final class Balances {
  private Balances() {}

  /** Comparisons of the balance with each of the constants that the int meets. */
  static List<Term> bounds(Task task, Term variable) {
    Problem problem = task.problem();
    Term balance = balance(task, variable);
    List<Term> terms = new ArrayList<>(List.of(problem.initial(), problem.bad()));
    problem.steps().forEach(step -> terms.addAll(step.terms()));
    Set<Long> constants = new TreeSet<>(List.of(0L));
    Subterms.atoms(terms).stream()
        .filter(atom -> !atom.isVariable() && atom.arg(0) == variable)
        .forEach(atom -> constants.add(atom.value()));
    return constants.stream()
        .flatMap(
            constant ->
                Stream.of(atLeast(balance, number(constant)), atMost(balance, number(constant))))
        .toList();
  }

  private static Term balance(Task task, Term variable) {
    Set<Term> counters = task.counters();
    Map<Term, Long> shares = new LinkedHashMap<>();
    // Local states are numbered as they were reached, so a step's source mostly has its share.
    for (Term source : counters) {
      long share = shares.computeIfAbsent(source, key -> 0L);
      for (Step step : task.problem().steps()) {
        List<Term> moved = step.updates().keySet().stream().filter(counters::contains).toList();
        if (moved.size() == 2 && step.updates().get(source) == minus(source, ONE)) {
          additions(step, variable)
              .findFirst()
              .ifPresent(added -> moved.forEach(each -> shares.putIfAbsent(each, share + added)));
        }
      }
    }
    Linear balance = Linear.of(variable);
    shares.forEach((counter, share) -> balance.add(-share, counter));
    return balance.build();
  }

  /** The constants that a step may add to a variable. */
  static Stream<Long> additions(Step step, Term variable) {
    return Predicates.branches(step.updates().getOrDefault(variable, variable))
        .flatMap(value -> Predicates.branches(minus(value, variable)))
        .filter(Term::isLiteral)
        .map(Term::value);
  }
}
