package dev.headcount.internal.prove.inference;

import dev.headcount.internal.solver.Budget;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Leaves out the guesses that later ones have made needless. */
final class Pruning {
  /** Past this it takes longer than proving them all. */
  private static final int MOST_CONJECTURES = 60;

  private Pruning() {}

  /** The roots and what they rest on are kept in all their instances, before and after. */
  static void prune(List<Conjecture> roots, Instances instances, Budget budget) {
    List<Conjecture> needed = Conjecture.withSupports(roots);
    List<Conjecture> guesses =
        needed.stream()
            .filter(each -> !each.isStated() && !roots.contains(each))
            .sorted(Comparator.comparingInt(each -> -each.cost))
            .toList();
    for (Conjecture guess : needed.size() > MOST_CONJECTURES ? List.<Conjecture>of() : guesses) {
      List<Conjecture> others = new ArrayList<>(needed);
      if (others.remove(guess)
          && others.stream()
              .allMatch(each -> doesWithout(each, guess, others, instances, budget))) {
        needed = Conjecture.withSupports(roots);
      }
    }
  }

  private static boolean doesWithout(
      Conjecture conjecture,
      Conjecture guess,
      List<Conjecture> rest,
      Instances instances,
      Budget budget) {
    List<Conjecture> others =
        rest.stream()
            .filter(each -> !conjecture.distrusts(each) || conjecture.support().contains(each))
            .toList();
    for (Map.Entry<Integer, List<Conjecture>> support : conjecture.supports.entrySet()) {
      if (support.getValue().contains(guess)) {
        if (instances.breaking(support.getKey(), conjecture, others, budget).isPresent()) {
          return false;
        }
        support.setValue(
            instances
                .core(support.getKey(), others)
                .orElseGet(() -> support.getValue().stream().filter(others::contains).toList()));
      }
    }
    return true;
  }
}
