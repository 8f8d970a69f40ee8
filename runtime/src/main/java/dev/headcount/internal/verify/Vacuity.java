package dev.headcount.internal.verify;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import dev.headcount.internal.certify.Question;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.Decision;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.engine.KnownFacts;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.ActivationLiterals;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.TransitionSystem;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Looks for the two ways in which a model is safe by doing nothing: no first state, and transitions
 * that are never taken.
 */
final class Vacuity {
  private Vacuity() {}

  /**
   * If there is no first state, says which {@code @Initial} methods conflict: a set from which none
   * can be left out.
   */
  static Optional<String> conflict(CompiledModel model, Budget budget) {
    List<String> names =
        new ArrayList<>(model.spec().initials().stream().map(Condition::name).toList());
    ActivationLiterals activation = model.exact().activation();
    try (Solver solver = new Solver(budget)) {
      solver.add(model.exact().initial());
      if (solver.check(names.stream().map(activation::initial).toList())) {
        return Optional.empty();
      }
      for (String name : List.copyOf(names)) {
        if (!solver.check(
            names.stream()
                .filter(other -> !other.equals(name))
                .map(activation::initial)
                .toList())) {
          names.remove(name);
        }
      }
    }
    return Optional.of(
        Wording.noFirstState(
            "",
            model.spec().initials().stream()
                .filter(initial -> names.contains(initial.name()))
                .toList()));
  }

  /**
   * The transitions that are proved never to be taken, as far as the budget goes. Those with no
   * step at all were reported by the processor.
   *
   * @param live those that a run is known to take
   */
  static List<Transition> deadTransitions(
      CompiledModel model,
      Specification sliced,
      KnownFacts knownFacts,
      Portfolio portfolio,
      Set<String> live,
      Budget budget) {
    TransitionSystem system = knownFacts.system();
    Specification spec = model.spec();
    Map<String, List<Step>> open =
        system.steps().stream()
            .collect(
                groupingBy(step -> spec.move(step.move()).name(), LinkedHashMap::new, toList()));
    open.keySet().removeAll(live);
    Set<String> dead = new HashSet<>();
    try (Solver solver = new Solver(budget)) {
      // Most dead transitions contradict a simple fact, such as an assumption on the parameters.
      solver.add(knownFacts.facts(budget.part(budget.remaining(), 2)));
      for (Map.Entry<String, List<Step>> move : List.copyOf(open.entrySet())) {
        if (!solver.check(solver.flagFor(or(move.getValue().stream().map(Step::guard).toList())))) {
          dead.add(move.getKey());
        }
      }
    } catch (Undecided e) {
      // What was found so far stands, and the search below gets what time is left.
    }
    dead.forEach(open::remove);
    Term taken = Term.flag("is taken");
    while (!open.isEmpty() && !budget.isSpent()) {
      String move = open.keySet().iterator().next();
      Problem base = Problem.of(system, List.of(), List.of());
      List<Step> steps = new ArrayList<>(base.steps());
      requireNonNull(open.remove(move)).forEach(step -> steps.add(step.raising(taken)));
      Problem problem =
          new Problem(
              Stream.concat(base.variables().stream(), Stream.of(taken)).toList(),
              and(base.initial(), not(taken)),
              steps,
              base.monitors(),
              taken,
              TRUE);
      // What is proved with this flag is about this transition alone, so it is kept from the
      // properties.
      Task task =
          new Task(
              model,
              new Question(sliced, List.of(), List.of(), system, problem),
              knownFacts.withoutProofs(),
              Task.UNBOUNDED);
      Decision decision =
          portfolio.decide(task, budget.part(budget.remaining(), open.isEmpty() ? 1 : 2));
      if (decision instanceof Decision.Proved) {
        dead.add(move);
      } else if (decision instanceof Decision.Reached reached) {
        reached
            .witness()
            .trace()
            .moves()
            .forEach(step -> open.remove(spec.move(step.step().move()).name()));
      }
    }
    return spec.methods().stream().filter(method -> dead.contains(method.name())).toList();
  }
}
