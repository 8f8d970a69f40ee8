package dev.headcount.internal.verify;

import dev.headcount.internal.prove.instances.InstanceSearch;
import dev.headcount.internal.prove.instances.RunSize;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import java.util.List;
import java.util.Map;

/** Bounded model checking. */
record SymbolicSearch(InstanceSearch search) implements Search {
  @Override
  public String name() {
    return InstanceSearch.NAME;
  }

  @Override
  public boolean canServe(Map<String, RunSize> wanted) {
    return search.canServe(wanted);
  }

  @Override
  public List<Run> turn(Map<String, RunSize> wanted, Budget budget) {
    return search.turn(wanted, budget).stream().toList();
  }

  @Override
  public int stepsCleared(String property, int processes) {
    return search.stepsCleared(property, processes);
  }

  @Override
  public void rest() {
    search.close();
  }
}
