package dev.headcount.internal.prove.predicates;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.Step;
import java.util.LinkedHashSet;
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

  /**
   * A coarser one, which keeps states apart by nothing but some keys, and has no equations. It also
   * notes what the steps that only take a note test, such as the premise for which a bit waits.
   */
  public static Term byKeys(Task task, Set<Term> keys, Budget budget) {
    Predicates usual = Predicates.of(task);
    Set<Term> joined = new LinkedHashSet<>(usual.keys());
    joined.addAll(usual.joined());
    joined.addAll(
        Subterms.atoms(
            task.problem().steps().stream().filter(Step::isBreach).map(Step::guard).toList()));
    return Parts.reachable(
        task, new Predicates(List.copyOf(keys), List.of()).joining(joined), List.of(), budget);
  }
}
