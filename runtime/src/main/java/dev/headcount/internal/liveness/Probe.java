package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Motion;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Solver;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Asks a solver about the steps of tails. One thread only. */
final class Probe implements AutoCloseable {
  private static final int MOST_CONFLICTS = 1_000;
  private static final int MOST_STEPS_KEPT = 100;

  final Motion motion;

  /** That a step is more than staying in a state. */
  final Term moves;

  private final Solver solver;
  private final Set<Term> premises = new HashSet<>();
  private final Map<Term, Term> flags = new HashMap<>();
  private Term asking = FALSE;

  /** The latest steps that the solver found. */
  private final Deque<Rewriter> found = new ArrayDeque<>();

  /** The solver's formulas that those satisfy. A motion adds more when it meets a new term. */
  private int told;

  private int assumed;
  private Rewriter last = Rewriter.of(Map.of());

  /** The motion must have all steps. The solver is closed with this. */
  Probe(Solver solver, Motion motion, Term moves) {
    this.solver = solver;
    this.motion = motion;
    this.moves = moves;
  }

  /** Whether a tail has a step that satisfies some formulas. If so, {@link #value} reads it. */
  boolean has(Tail tail, Term... formulas) {
    return ask(tail, formulas, assumptions -> Optional.of(solver.check(assumptions))).orElseThrow();
  }

  /** The same, or nothing if that is hard to tell. */
  Optional<Boolean> mayHave(Tail tail, Term... formulas) {
    return ask(tail, formulas, assumptions -> solver.checkWithin(MOST_CONFLICTS, assumptions));
  }

  /**
   * Finding a step takes the solver far longer than ruling one out, so the steps that it found
   * before are tried first.
   */
  private Optional<Boolean> ask(
      Tail tail, Term[] formulas, Function<List<Term>, Optional<Boolean>> check) {
    Term question = and(formulas);
    if (question == FALSE) {
      return Optional.of(false);
    }
    List<Term> conditions = conditions(tail);
    solver.checkBudget();
    for (Rewriter step : found) {
      if (conditions.stream().allMatch(condition -> step.apply(condition) == TRUE)
          && step.apply(question) == TRUE) {
        last = step;
        return Optional.of(true);
      }
    }
    Optional<Boolean> answer = check.apply(assumptions(conditions, question));
    if (answer.orElse(false)) {
      last = solver.solution();
      found.addFirst(last);
      if (found.size() > MOST_STEPS_KEPT) {
        found.removeLast();
      }
    }
    return answer;
  }

  /** What a tail's steps satisfy beside the premises, which the solver is told. */
  private List<Term> conditions(Tail tail) {
    motion.premises().stream().filter(premises::add).forEach(solver::add);
    List<Term> conditions =
        tail.steps(motion).stream().filter(formula -> !premises.contains(formula)).toList();
    if (solver.formulas() != told) {
      found.clear();
      told = solver.formulas();
    }
    return conditions;
  }

  /**
   * Parts of a tail's region and constants by which it has no step that satisfies a formula: all,
   * if it has one.
   */
  Set<Term> needed(Tail tail, Term formula) {
    Set<Term> parts = new HashSet<>(tail.region());
    parts.addAll(tail.constants());
    if (!solver.check(assumptions(conditions(tail), formula))) {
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

  private List<Term> assumptions(List<Term> conditions, Term question) {
    // A question is seldom asked again, and would slow the later ones down.
    solver.add(not(asking));
    asking = assuming(question);
    List<Term> assumptions = new ArrayList<>(List.of(asking));
    conditions.forEach(
        condition -> assumptions.add(flags.computeIfAbsent(condition, this::assuming)));
    told = solver.formulas();
    return assumptions;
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
    return last.valueOf(term);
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
