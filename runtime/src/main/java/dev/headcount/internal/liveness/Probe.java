package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Motion;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Solver;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Asks a solver about the steps of tails. One thread only. */
final class Probe implements AutoCloseable {
  private static final int MOST_CONFLICTS = 1_000;

  final Motion motion;

  /** That a step is more than staying in a state. */
  final Term moves;

  private final Solver solver;
  private final Set<Term> premises = new HashSet<>();
  private final Map<Term, Term> flags = new HashMap<>();
  private Term question = FALSE;
  private int assumed;
  private Rewriter model = Rewriter.of(Map.of());

  /** The motion must have all steps. The solver is closed with this. */
  Probe(Solver solver, Motion motion, Term moves) {
    this.solver = solver;
    this.motion = motion;
    this.moves = moves;
  }

  /** Whether a tail has a step that satisfies some formulas. If so, {@link #value} reads it. */
  boolean has(Tail tail, Term... formulas) {
    return !Arrays.asList(formulas).contains(FALSE) && solver.check(assumptions(tail, formulas));
  }

  /** The same, or nothing if that is hard to tell. */
  Optional<Boolean> mayHave(Tail tail, Term... formulas) {
    return Arrays.asList(formulas).contains(FALSE)
        ? Optional.of(false)
        : solver.checkWithin(MOST_CONFLICTS, assumptions(tail, formulas));
  }

  /**
   * Parts of a tail's region and constants by which it has no step that satisfies a formula: all,
   * if it has one.
   */
  Set<Term> needed(Tail tail, Term formula) {
    Set<Term> parts = new HashSet<>(tail.region());
    parts.addAll(tail.constants());
    if (!solver.check(assumptions(tail, formula))) {
      Set<Term> core = solver.core();
      parts.removeIf(
          part ->
              (part.isBoolean()
                      ? Stream.of(motion.before(part), motion.after(part))
                      : Stream.of(equal(motion.before(part), motion.after(part))))
                  .map(flags::get)
                  .noneMatch(core::contains));
    }
    return parts;
  }

  private List<Term> assumptions(Tail tail, Term... formulas) {
    motion.premises().stream().filter(premises::add).forEach(solver::add);
    model = new Rewriter(term -> term.isVariable() ? term.constant(solver.value(term)) : null);
    // A question is seldom asked again, and would slow the later ones down.
    solver.add(not(question));
    question = assuming(and(formulas));
    return Stream.concat(
            Stream.of(question),
            tail.steps(motion).stream()
                .filter(formula -> !premises.contains(formula))
                .map(formula -> flags.computeIfAbsent(formula, this::assuming)))
        .toList();
  }

  private Term assuming(Term formula) {
    Term flag = Term.flag("assumed" + assumed++);
    solver.add(implies(flag, formula));
    return flag;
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
