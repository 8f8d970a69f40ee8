package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A path that an engine claims. A variable with no value has the one nearest to zero.
 *
 * @param start the first state, and the existential variables of the initial formula
 */
public record Trace(Map<Term, Long> start, List<Move> moves) {
  /** A step, with its existential variables. */
  public record Move(Step step, Map<Term, Long> locals) {}

  /** Replaces every variable by its value in the first map that has one. */
  public static Rewriter valuation(Map<Term, Long> first, Map<Term, Long> second) {
    return new Rewriter(
        term -> {
          if (!term.isVariable()) {
            return null;
          }
          Long value = first.containsKey(term) ? first.get(term) : second.get(term);
          long actual = value != null ? value : Math.min(Math.max(0, term.min()), term.max());
          if (actual < term.min() || actual > term.max()) {
            throw new IllegalArgumentException(term + " cannot be " + actual);
          }
          return term.constant(actual);
        });
  }

  /** The states along the path, if it is a path of the problem that ends in a bad state. */
  public Optional<List<Map<Term, Long>>> statesIn(Problem problem) {
    Rewriter first = valuation(start, Map.of());
    if (first.apply(problem.initial()) != TRUE) {
      return Optional.empty();
    }
    Map<Term, Long> state = new HashMap<>();
    for (Term variable : problem.variables()) {
      state.put(variable, first.valueOf(variable));
    }
    List<Map<Term, Long>> states = new ArrayList<>(List.of(state));
    Set<Step> steps = Collections.newSetFromMap(new IdentityHashMap<>());
    steps.addAll(problem.steps());
    for (Move move : moves) {
      Rewriter now = valuation(state, move.locals());
      if (!steps.contains(move.step()) || now.apply(move.step().guard()) != TRUE) {
        return Optional.empty();
      }
      state = new HashMap<>(state);
      for (Map.Entry<Term, Term> update : problem.updates(move.step()).entrySet()) {
        state.put(update.getKey(), now.valueOf(update.getValue()));
      }
      states.add(state);
    }
    return valuation(state, Map.of()).apply(problem.bad()) == TRUE
        ? Optional.of(states)
        : Optional.empty();
  }
}
