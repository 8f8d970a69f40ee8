package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.and;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Monitor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A system on integer and boolean variables, with the goals of all properties.
 *
 * @param initial the first states; its other variables are existential
 * @param conservation the sizes are the sums of the counters
 * @param goals by property
 */
public record TransitionSystem(
    List<Term> variables,
    Term initial,
    Term conservation,
    List<Step> steps,
    List<Monitor> monitors,
    Map<String, Goal> goals,
    ActivationLiterals activation) {
  /** Sets the {@link ActivationLiterals}, which every use of a counter system does first. */
  public TransitionSystem assuming(Set<String> invariants) {
    Rewriter set = activation.assuming(invariants);
    Map<String, Goal> setGoals = new LinkedHashMap<>();
    goals.forEach(
        (name, goal) ->
            setGoals.put(
                name,
                new Goal(
                    goal.target(),
                    map(goal.breaches(), set),
                    set.apply(goal.initialBreach()),
                    goal.breached())));
    return new TransitionSystem(
        variables,
        set.apply(initial),
        conservation,
        map(steps, set),
        monitors,
        setGoals,
        ActivationLiterals.NONE);
  }

  private static List<Step> map(List<Step> steps, Rewriter rewriter) {
    return steps.stream().map(step -> step.map(rewriter)).toList();
  }

  public Goal goal(String property) {
    return requireNonNull(goals.get(property), property);
  }

  /** One step as a formula on the variables and their primed copies. */
  public Term relation(Step step) {
    List<Term> conjuncts = new ArrayList<>(List.of(step.guard()));
    variables.forEach(
        variable ->
            conjuncts.add(
                equal(variable.primed(), step.updates().getOrDefault(variable, variable))));
    return and(conjuncts);
  }

  /** The variables of a formula that are neither in the state nor primed copies of those. */
  public Set<Term> existentials(Term formula) {
    Set<Term> others = Subterms.variables(formula);
    variables.forEach(
        variable -> {
          others.remove(variable);
          others.remove(variable.primed());
        });
    return others;
  }
}
