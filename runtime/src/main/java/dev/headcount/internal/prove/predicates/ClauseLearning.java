package dev.headcount.internal.prove.predicates;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * IC3 on the {@link Predicates}: it learns clauses that hold for the first k steps, until they are
 * inductive. It is slower than {@link PredicateAbstraction}, but joins nothing, so it keeps facts
 * such as "one of these three kinds of process is absent".
 */
public final class ClauseLearning implements Engine {
  @Override
  public String name() {
    return "clause learning";
  }

  @Override
  public boolean applies(Task task) {
    return Predicates.isAffordable(task);
  }

  @Override
  public Finding run(Task task, Budget budget) {
    Term facts = task.knownFacts().facts(budget);
    try (Solver solver = new Solver(budget)) {
      AbstractSystem system = new AbstractSystem(task, Predicates.of(task), facts, solver);
      return system.proof(new Frames(system, solver).invariant());
    }
  }

  /**
   * Frame k excludes the cubes of levels k and up, and contains all that k steps can reach. Frame 0
   * is the first states.
   */
  private static final class Frames {
    final AbstractSystem system;
    final Solver solver;
    final List<List<List<Term>>> levels = new ArrayList<>(List.of(new ArrayList<>()));

    final Map<Integer, Term> flags = new HashMap<>();

    Frames(AbstractSystem system, Solver solver) {
      this.system = system;
      this.solver = solver;
    }

    Term invariant() {
      Term bad = solver.flagFor(system.problem.bad());
      while (true) {
        levels.add(new ArrayList<>());
        int top = levels.size() - 1;
        while (solver.check(in(top, List.of(bad)))) {
          block(cube(), top);
        }
        for (int level = 1; level < top; level++) {
          for (List<Term> cube : List.copyOf(levels.get(level))) {
            if (levels.get(level).contains(cube) && !canEnter(cube, level + 1)) {
              exclude(cube, level + 1);
            }
          }
          if (levels.get(level).isEmpty()) {
            return and(
                levels.stream()
                    .skip(level)
                    .flatMap(List::stream)
                    .map(cube -> not(and(cube)))
                    .toList());
          }
        }
      }
    }

    void block(List<Term> cube, int level) {
      if (level == 0 || isInitial(cube)) {
        throw new Undecided("its abstraction reaches a bad state");
      }
      while (canEnter(cube, level)) {
        block(cube(), level - 1);
      }
      List<Term> general = byCore(cube);
      for (Term literal : List.copyOf(general)) {
        List<Term> fewer = general.stream().filter(other -> other != literal).toList();
        if (fewer.size() < general.size() && !isInitial(fewer) && !canEnter(fewer, level)) {
          general = byCore(fewer);
        }
      }
      int highest = level;
      while (highest < levels.size() - 1 && !canEnter(general, highest + 1)) {
        highest++;
      }
      exclude(general, highest);
    }

    /** The literals that the last refutation needed, unless they alone admit a first state. */
    List<Term> byCore(List<Term> cube) {
      Set<Term> core = solver.core();
      List<Term> needed =
          cube.stream().filter(literal -> core.contains(system.flagAfter(literal))).toList();
      return needed.size() == cube.size() || isInitial(needed) ? cube : needed;
    }

    boolean isInitial(List<Term> cube) {
      return solver.check(in(0, cube.stream().map(solver::flagFor).toList()));
    }

    /** Whether a step leads into the cube from outside it, from the frame below a level. */
    boolean canEnter(List<Term> cube, int level) {
      List<Term> assumptions =
          new ArrayList<>(List.of(system.stepping, not(solver.flagFor(flags(cube)))));
      cube.forEach(literal -> assumptions.add(system.flagAfter(literal)));
      return solver.check(in(level - 1, assumptions));
    }

    void exclude(List<Term> cube, int level) {
      levels
          .subList(1, level + 1)
          .forEach(cubes -> cubes.removeIf(other -> other.containsAll(cube)));
      levels.get(level).add(cube);
      solver.add(implies(active(level), not(flags(cube))));
    }

    Term flags(List<Term> cube) {
      return and(cube.stream().map(solver::flagFor).toList());
    }

    /** The abstract state before the step, in the solver's model. */
    List<Term> cube() {
      return Stream.concat(system.predicates.joined().stream(), system.predicates.keys().stream())
          .map(predicate -> system.observe(predicate, false))
          .distinct()
          .toList();
    }

    List<Term> in(int frame, List<Term> more) {
      return Stream.concat(
              frame == 0
                  ? Stream.of(system.starting)
                  : IntStream.range(frame, levels.size()).mapToObj(this::active),
              more.stream())
          .toList();
    }

    Term active(int level) {
      return flags.computeIfAbsent(level, key -> Term.flag("frame#" + key));
    }
  }
}
