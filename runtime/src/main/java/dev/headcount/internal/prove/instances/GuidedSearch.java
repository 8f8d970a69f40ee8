package dev.headcount.internal.prove.instances;

import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Property;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Completes a run of which the sizes and the methods are known. */
public final class GuidedSearch {
  private GuidedSearch() {}

  /**
   * The arguments and choices with which these methods, in order, lead to a property's goal. For
   * the assertions, the last method is the one that fails.
   *
   * @throws Undecided if the budget ends first
   */
  public static Optional<Run> find(
      RelationalSpec spec,
      Map<String, Integer> sizes,
      List<String> methods,
      String property,
      Budget budget) {
    Property goal = spec.property(property);
    boolean endsInBreach = Deepening.endsInBreach(goal);
    int last = methods.size() - (endsInBreach ? 1 : 0);
    if (last < 0) {
      return Optional.empty();
    }
    Map<String, Integer> ordered = new LinkedHashMap<>();
    spec.sorts().forEach(sort -> ordered.put(sort.name(), sizes.getOrDefault(sort.name(), 0)));
    try (Solver solver = new Solver(budget)) {
      Encoding encoding = new Encoding(new Signature(spec), new Universe(spec, ordered), solver);
      SymbolicPath path = new SymbolicPath(encoding);
      solver.add(path.starts(spec.initials()));
      for (String method : methods.subList(0, last)) {
        path.extendInOrder(
            spec.transitions().stream().filter(action -> action.name().equals(method)).toList());
      }
      solver.add(path.takes(last));
      solver.add(endsInBreach ? path.breachIn(methods.get(last), last) : path.goal(goal, last));
      solver.add(encoding.fitsTheMachine());
      return solver.check()
          ? Optional.of(SmallNumbers.run(path, property, path.taken(last, endsInBreach), List.of()))
          : Optional.empty();
    }
  }
}
