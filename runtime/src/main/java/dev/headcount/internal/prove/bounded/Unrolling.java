package dev.headcount.internal.prove.bounded;

import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Relation;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.Trace;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Bounded model checking. It finds a shortest path, and among those one with the fewest processes.
 */
public final class Unrolling implements Engine {
  @Override
  public String name() {
    return "unrolling";
  }

  @Override
  public boolean applies(Task task) {
    return true;
  }

  @Override
  public Finding run(Task task, Budget budget) {
    return search(task.problem(), task.processes(), Integer.MAX_VALUE, budget)
        .<Finding>map(
            trace -> new Finding.Unsafe(new Witness(task.problem(), null, trace, false, true)))
        .orElseThrow(() -> new Undecided("every run ends early"));
  }

  /** A shortest path of at most so many steps, on which a measure of the first state is least. */
  public static Optional<Trace> search(
      Problem problem, Term measure, int mostSteps, Budget budget) {
    Relation relation = Relation.of(problem);
    Set<Term> locals =
        problem.locals(
            Stream.concat(
                    relation.terms().stream(),
                    problem.steps().stream().flatMap(step -> step.actors().stream()))
                .toList());
    List<Rewriter> frames = new ArrayList<>();
    Map<Term, Term> state = new HashMap<>();
    try (Solver solver = new Solver(budget)) {
      solver.add(problem.initial());
      for (int depth = 0; ; depth++) {
        Map<Term, Term> names = new HashMap<>(state);
        for (Term local : locals) {
          names.put(local, local.fresh(local.name() + "@step" + depth));
        }
        Rewriter frame = Rewriter.of(names);
        solver.add(frame.apply(problem.known()));
        Term bad = solver.flagFor(frame.apply(problem.bad()));
        if (solver.check(bad)) {
          solver.add(bad);
          return Optional.of(least(solver, measure, () -> read(problem, relation, frames, solver)));
        }
        if (depth == mostSteps) {
          return Optional.empty();
        }
        solver.add(and(not(bad), frame.apply(relation.guard())));
        for (Map.Entry<Term, Term> update : relation.next().entrySet()) {
          Term next = update.getKey().fresh(update.getKey().name() + "@" + (depth + 1));
          solver.add(equal(next, frame.apply(update.getValue())));
          state.put(update.getKey(), next);
        }
        frames.add(frame);
        if (Integer.bitCount(depth + 1) == 1 && depth >= 15 && !solver.check()) {
          return Optional.empty();
        }
      }
    }
  }

  private static Trace least(Solver solver, Term measure, Supplier<Trace> read) {
    Trace best = read.get();
    for (long least = 0, most = solver.value(measure); least < most; ) {
      long bound = least + (most - least) / 2;
      if (solver.check(solver.flagFor(atMost(measure, number(bound))))) {
        best = read.get();
        most = solver.value(measure);
      } else {
        least = bound + 1;
      }
    }
    return best;
  }

  private static Trace read(
      Problem problem, Relation relation, List<Rewriter> frames, Solver solver) {
    Map<Term, Long> start = solver.values(problem.variables());
    start.putAll(solver.values(Subterms.variables(problem.initial())));
    List<Trace.Move> moves = new ArrayList<>();
    for (Rewriter frame : frames) {
      Step step =
          problem
              .steps()
              .get(
                  IntStream.range(0, problem.steps().size())
                      .filter(i -> solver.holds(frame.apply(relation.taken().get(i))))
                      .findFirst()
                      .orElseThrow());
      Map<Term, Long> locals = new HashMap<>();
      problem
          .locals(step.terms())
          .forEach(local -> locals.put(local, solver.value(frame.apply(local))));
      moves.add(new Trace.Move(step, locals));
    }
    return new Trace(start, moves);
  }
}
