package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.certify.Motion;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Solver;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Asks a solver about the steps of tails. One thread only. */
final class Probe implements AutoCloseable {
  final Motion motion;

  /** That a step is more than staying in a state. */
  final Term moves;

  private final Solver solver;
  private final Set<Term> premises = new HashSet<>();
  private Rewriter model = Rewriter.of(Map.of());

  /** The motion must have all steps. The solver is closed with this. */
  Probe(Solver solver, Motion motion, Term moves) {
    this.solver = solver;
    this.motion = motion;
    this.moves = moves;
  }

  /** Whether a tail has a step that satisfies some formulas. If so, {@link #value} reads it. */
  boolean has(Tail tail, Term... formulas) {
    if (Arrays.asList(formulas).contains(FALSE)) {
      return false;
    }
    motion.premises().stream().filter(premises::add).forEach(solver::add);
    model = new Rewriter(term -> term.isVariable() ? term.constant(solver.value(term)) : null);
    return solver.check(
        Stream.concat(tail.steps(motion).stream(), Stream.of(formulas))
            .filter(formula -> !premises.contains(formula))
            .map(solver::flagFor)
            .toList());
  }

  /** Whether a tail has a state that satisfies a formula on the model's state. */
  boolean allows(Tail tail, Term formula) {
    return has(tail, motion.before(formula));
  }

  /** The value in the last step of what the motion gave. */
  long value(Term term) {
    return model.valueOf(term);
  }

  /**
   * The values that some keys have at one end of the last step, as a formula on the model's state.
   */
  Term observe(List<Term> keys, UnaryOperator<Term> end) {
    return and(keys.stream().map(key -> key.is(value(end.apply(key)))).toList());
  }

  @Override
  public void close() {
    solver.close();
  }
}
