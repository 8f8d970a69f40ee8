package dev.headcount.internal.prove.induction;

import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.certify.Move;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Property;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Seeks a step that breaks a property: with the fewest processes, then the fewest elements in sets,
 * then the smallest numbers.
 */
final class SmallestStep {
  private static final int FEW_PROCESSES = 2;
  private static final int MOST_PROCESSES = 5;

  private final RelationalSpec spec;
  private final List<Move> moves;
  private final Term allowed;

  /** The step begins in a state that satisfies the formula. */
  SmallestStep(RelationalSpec spec, List<Move> moves, Term allowed) {
    this.spec = spec;
    this.moves = moves;
    this.allowed = BoundVariables.canonical(allowed);
  }

  /** Of the properties that a step with the fewest processes breaks, it takes the first. */
  Optional<CounterexampleToInduction> breaking(List<Property> properties, Budget budget) {
    Map<Property, Map<Move, Term>> steps = new LinkedHashMap<>();
    properties.forEach(property -> steps.put(property, steps(property)));
    for (int processes = 1; processes <= MOST_PROCESSES && !steps.isEmpty(); processes++) {
      try (BoundedStates states = new BoundedStates(spec, processes, processes + 2, budget)) {
        states.solver.add(states.flagFor(allowed));
        states.solver.add(atMost(states.processes(), number(processes)));
        for (Map.Entry<Property, Map<Move, Term>> own : steps.entrySet()) {
          Optional<CounterexampleToInduction> found =
              breaking(own.getKey(), own.getValue(), states);
          if (found.isPresent()) {
            return found;
          }
        }
      }
      if (processes == FEW_PROCESSES) {
        // With more, it is cheaper to prove that a move keeps a property than to search in vain.
        steps.values().forEach(own -> own.values().removeIf(step -> isImpossible(step, budget)));
        steps.values().removeIf(Map::isEmpty);
      }
    }
    return Optional.empty();
  }

  private boolean isImpossible(Term step, Budget budget) {
    try (Instantiation search = new Instantiation(spec, budget)) {
      return search
          .refute(Logic.conjuncts(allowed), step, TRUE, Instantiation.MANY_LEMMAS)
          .isPresent();
    }
  }

  /** For each move, that it is taken and breaks the property. */
  private Map<Move, Term> steps(Property property) {
    boolean isAssertions = property.kind() == Property.Kind.ASSERTIONS;
    Map<Move, Term> steps = new LinkedHashMap<>();
    for (Move move : moves) {
      if (move.kind() == (isAssertions ? Move.Kind.BREACH : Move.Kind.TRANSITION)) {
        steps.put(move, and(move.guard(), isAssertions ? TRUE : move.after(property.target())));
      }
    }
    return steps;
  }

  private Optional<CounterexampleToInduction> breaking(
      Property property, Map<Move, Term> steps, BoundedStates states) {
    Term some = or(steps.values().stream().map(states::flagFor).toList());
    if (!states.solver.check(some)) {
      return Optional.empty();
    }
    states.solver.add(some);
    Structure state = smallest(states);
    // The state is evaluated afresh, so that no slip in the encoding can show a step that is none.
    return steps.entrySet().stream()
        .filter(step -> state.value(allowed) == 1 && state.value(step.getValue()) == 1)
        .findFirst()
        .map(step -> new StepText(spec, states.text(), state, step.getKey(), property).describe());
  }

  /** The solver has a model. */
  private static Structure smallest(BoundedStates states) {
    Solver solver = states.solver;
    Structure best = states.state();
    for (Term cost : List.of(states.processes(), states.elements(), states.magnitude())) {
      Term measure = Term.natural("cost");
      solver.add(equal(measure, cost));
      solver.check();
      long low = 0;
      long high = solver.value(measure);
      best = states.state();
      while (low < high) {
        long middle = Math.min(low + (high - low) / 2, 2 * low + 1);
        if (solver.check(atMost(measure, number(middle)))) {
          high = solver.value(measure);
          best = states.state();
        } else {
          low = middle + 1;
        }
      }
      solver.add(atMost(measure, number(high)));
    }
    return best;
  }
}
