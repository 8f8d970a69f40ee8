package dev.headcount.internal.prove.explicit;

import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.prove.horn.Spacer;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.Instance;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** For shrinking: searches every size up to the task's bound, smallest first and breadth first. */
public final class SmallInstances implements Engine {
  private static final int MOST_PROCESSES = 6;
  private static final int FEW_STATES = 2_000;
  private static final int MOST_STATES = 40_000;
  private static final List<Integer> CAPS = List.of(4, 16, 64);

  @Override
  public String name() {
    return "small instances";
  }

  @Override
  public boolean applies(Task task) {
    return task.mostProcesses() <= MOST_PROCESSES
        && task.isAboutTheModel()
        && ExplicitSearch.isPossible(task.spec());
  }

  @Override
  public Finding run(Task task, Budget budget) {
    for (int total = 0; total <= task.mostProcesses(); total++) {
      List<Witness> found = new ArrayList<>();
      for (Map<String, Integer> sizes : Instance.distributions(task.spec().roles(), total)) {
        search(new ExplicitSearch(task, sizes, budget), budget).ifPresent(found::add);
      }
      if (!found.isEmpty()) {
        return new Finding.Unsafe(
            Collections.min(found, Comparator.comparingInt(Witness::steps))
                .knowing(true, found.stream().allMatch(Witness::fewestSteps)));
      }
    }
    return new Finding.Searched();
  }

  /** A shortest run of an instance, or nothing if it has none. */
  private static Optional<Witness> search(ExplicitSearch search, Budget budget) {
    Optional<Witness> witness = search.search(FEW_STATES);
    // An int that grows forever has no end of states. Mostly its large values do not matter, and
    // else Spacer may see through it.
    if (witness.isPresent() || search.isComplete() || isSafeWhenCapped(search)) {
      return witness;
    }
    ExplicitSearch longer = search.afresh();
    witness = longer.search(MOST_STATES);
    if (witness.isEmpty()
        && !longer.isComplete()
        && !Spacer.findsInvariant(search.problem(), budget)) {
      throw new Undecided(
          "too many states with " + search.instance().slots().size() + " processes");
    }
    return witness;
  }

  private static boolean isSafeWhenCapped(ExplicitSearch search) {
    if (!search.exceeds(CAPS.get(0))) {
      return false;
    }
    for (int cap : CAPS) {
      ExplicitSearch capped = search.capped(cap);
      if (capped.search(MOST_STATES).isEmpty()) {
        return capped.isComplete();
      }
    }
    return false;
  }
}
