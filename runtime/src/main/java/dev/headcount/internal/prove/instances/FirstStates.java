package dev.headcount.internal.prove.instances;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Condition;
import java.util.ArrayList;
import java.util.List;

/** Whether a model can start at a small size, and if not, why. */
public sealed interface FirstStates {
  /** A run of no steps and for no property, with a member in every group if that can be. */
  record Found(Run start) implements FirstStates {}

  /**
   * There is none with up to so many processes.
   *
   * @param conflict {@code @Initial}s that rule it out, of which none can be left out; empty if the
   *     initializers do so alone
   */
  record None(int processes, List<Condition> conflict) implements FirstStates {}

  /** Tries the sizes from the smallest up. */
  static FirstStates of(RelationalSpec spec, Budget budget) {
    int mostProcesses = 16;
    int mostInstances = 200;
    Signature signature = new Signature(spec);
    List<SymbolicPath> paths = new ArrayList<>();
    Run sparse = null;
    int total = 0;
    try (Solver solver = new Solver(budget)) {
      for (; total <= mostProcesses && paths.size() < mostInstances; total++) {
        for (Universe universe : Universe.withTotal(spec, total)) {
          boolean isPopulated = !universe.sizes().containsValue(0);
          if (sparse != null && !isPopulated) {
            continue;
          }
          SymbolicPath path = new SymbolicPath(new Encoding(signature, universe, solver));
          paths.add(path);
          List<Term> question = starting(path, spec.initials());
          if (solver.check(question)) {
            Run start = SmallNumbers.run(path, "", path.taken(0, false), question);
            if (isPopulated) {
              return new Found(start);
            }
            sparse = start;
          }
        }
      }
      if (sparse != null) {
        return new Found(sparse);
      }
      List<Condition> conflict = new ArrayList<>(spec.initials());
      for (Condition initial : spec.initials()) {
        List<Condition> rest = conflict.stream().filter(other -> !other.equals(initial)).toList();
        if (paths.stream().noneMatch(path -> solver.check(starting(path, rest)))) {
          conflict.remove(initial);
        }
      }
      return new None(total - 1, conflict);
    }
  }

  private static List<Term> starting(SymbolicPath path, List<Condition> initials) {
    return List.of(path.starts(initials), path.encoding().fitsTheMachine());
  }
}
