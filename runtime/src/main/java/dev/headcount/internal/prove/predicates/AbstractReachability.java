package dev.headcount.internal.prove.predicates;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import java.util.List;
import java.util.Set;

/** An invariant that is sought for its own sake: all that predicate abstraction reaches. */
public final class AbstractReachability {
  private static final int MOST_FOR_EQUATIONS = 60;

  private AbstractReachability() {}

  /**
   * An inductive invariant of a task with no bad state.
   *
   * @param keys further terms by which states are kept apart
   * @throws Undecided if the abstraction is too large
   */
  public static Term of(Task task, Set<Term> keys, Budget budget) {
    Predicates predicates = Predicates.of(task).splitting(keys);
    List<Term> numbers =
        task.problem().variables().stream().filter(variable -> !variable.isEnumerable()).toList();
    try {
      return Parts.reachable(
          task,
          task.knownFacts().keepsBooks()
              ? predicates.joining(PartitionedEquations.features(task))
              : predicates,
          numbers.size() <= MOST_FOR_EQUATIONS ? numbers : List.of(),
          budget);
    } catch (ArithmeticException e) {
      throw new Undecided("the factors of its equations grew too large");
    }
  }
}
