package dev.headcount.internal.prove.predicates;

import static dev.headcount.internal.logic.Arithmetic.minus;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What predicate abstraction observes of a state.
 *
 * @param keys terms with few values; states that differ in one are kept apart
 * @param joined terms of which a part only knows a value that all its states have
 */
record Predicates(List<Term> keys, List<Term> joined) {
  private static final int MOST_STEPS_BACK = 6;
  private static final int MOST_VARIABLES = 700;

  static boolean isAffordable(Task task) {
    return task.problem().variables().size() <= MOST_VARIABLES;
  }

  static Predicates of(Task task) {
    return of(task, RestatedThresholds.of(task));
  }

  /** The same, given its {@link RestatedThresholds}. */
  static Predicates of(Task task, Set<Term> restated) {
    Problem problem = task.problem();
    Set<Term> state = new HashSet<>(problem.variables());
    Set<Term> counters = task.counters();

    List<Term> observed = new ArrayList<>(List.of(problem.bad()));
    problem.monitors().forEach(monitor -> observed.add(monitor.next()));
    Set<Term> keys = Subterms.atoms(observed);
    if (task.knownFacts().isExact()) {
      List.copyOf(keys).forEach(atom -> keys.addAll(ancestors(atom, task.model())));
      keys.addAll(task.model().thresholds());
    } else {
      keys.addAll(Subterms.atoms(problem.steps().stream().map(Step::guard).toList()));
    }
    keys.addAll(controlVariables(problem, counters));
    keys.removeIf(key -> !state.containsAll(Subterms.variables(key)));
    Set<Term> joined = new LinkedHashSet<>(counters.stream().map(Arithmetic::positive).toList());
    joined.addAll(restated);
    return new Predicates(List.copyOf(keys), List.of()).joining(joined);
  }

  /** The same, with states kept apart by more terms. */
  Predicates splitting(Set<Term> more) {
    return new Predicates(
            Stream.concat(keys.stream(), more.stream()).distinct().toList(), List.of())
        .joining(new LinkedHashSet<>(joined));
  }

  Predicates joining(Set<Term> more) {
    return new Predicates(
        keys,
        Stream.concat(joined.stream(), more.stream())
            .distinct()
            .filter(predicate -> !keys.contains(predicate))
            .toList());
  }

  /**
   * The finite variables, and the ints that are set to a constant somewhere and depend on no count,
   * such as a phase. One that processes add to as they move is a tally, with no end of values.
   */
  private static List<Term> controlVariables(Problem problem, Set<Term> counters) {
    List<Term> control = new ArrayList<>();
    for (Term variable : problem.variables()) {
      List<Term> values =
          problem.steps().stream()
              .map(step -> step.updates().get(variable))
              .filter(Objects::nonNull)
              .flatMap(Predicates::branches)
              .toList();
      boolean isPhase =
          !counters.contains(variable)
              && !isTally(variable, problem)
              && values.stream().anyMatch(Term::isLiteral)
              && values.stream()
                  .allMatch(value -> value.isLiteral() || minus(value, variable).isLiteral());
      if (variable.isEnumerable() || isPhase) {
        control.add(variable);
      }
    }
    return control;
  }

  private static boolean isTally(Term variable, Problem problem) {
    return problem.steps().stream()
        .filter(step -> !step.actors().isEmpty())
        .flatMap(step -> branches(step.updates().getOrDefault(variable, variable)))
        .anyMatch(value -> !value.isLiteral() && value != variable);
  }

  static Stream<Term> branches(Term value) {
    return value.op() == Op.ITE && value.size() < 10_000
        ? Stream.concat(branches(value.arg(1)), branches(value.arg(2)))
        : Stream.of(value);
  }

  /**
   * For an atom "someone is in these local states": "someone is in a state that leads there in j
   * rounds", for each small j.
   */
  private static List<Term> ancestors(Term atom, CompiledModel model) {
    List<LocalState> states = model.states();
    boolean hasRounds =
        model.spec().transitions().stream()
            .anyMatch(
                transition -> transition.actors().isEmpty() && !transition.rounds().isEmpty());
    if (!hasRounds || atom.op() != Op.AT_LEAST || atom.value() != 1) {
      return List.of();
    }
    Set<Term> support = Linear.of(atom.arg(0)).parts().keySet();
    List<Term> ancestors = new ArrayList<>();
    for (int back = 0; back < MOST_STEPS_BACK; back++) {
      Set<Term> targets = support;
      support =
          model.edges().stream()
              .filter(edge -> targets.contains(states.get(edge.to()).counter()))
              .map(edge -> states.get(edge.from()).counter())
              .collect(Collectors.toSet());
      if (!support.isEmpty()) {
        ancestors.add(Arithmetic.positive(Arithmetic.sum(support)));
      }
    }
    return ancestors;
  }
}
