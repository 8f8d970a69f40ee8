package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Plain bounded model checking. A depth is a number of steps, so its first run is a shortest. */
final class StepByStep extends Deepening {
  private static final int MOST_STEPS = 400;
  private static final int HANDICAP = 4;

  private boolean hasFirstState;

  StepByStep(Signature signature, Universe universe) {
    super(signature, universe);
  }

  boolean hasFirstState() {
    return hasFirstState;
  }

  @Override
  int deepest() {
    return MOST_STEPS;
  }

  @Override
  boolean isWorthwhile(int depth, int mostSteps) {
    return depth <= mostSteps;
  }

  /** Sweeps find a first run sooner, but only this can show that none is shorter. */
  @Override
  double handicap(int depth, int mostSteps) {
    return depth == 0 || mostSteps < ALL ? 1 : HANDICAP;
  }

  @Override
  Optional<Run> search(SymbolicPath path, int depth, Map<Property, Integer> goals) {
    while (path.length() < depth) {
      path.extendInOrder(universe.spec().transitions());
    }
    Encoding encoding = path.encoding();
    if (depth == 0) {
      Optional<Boolean> starts = encoding.solver.checkWithin(FEW_CONFLICTS, List.of());
      hasFirstState = starts.orElse(true);
      for (Property property : goals.keySet()) {
        if (!hasFirstState
            || (!endsInBreach(property)
                && AnyState.excludes(encoding, property.target(), FEW_CONFLICTS))) {
          clear(property, ALL);
        }
      }
    }
    Map<Property, Term> targets = new LinkedHashMap<>();
    for (Property property : goals.keySet()) {
      int last = lastState(property, depth);
      targets.put(
          property,
          last < 0 ? FALSE : encoding.name(and(path.takes(last), path.goal(property, last))));
    }
    List<Term> question = new ArrayList<>();
    Optional<Property> met = reach(path, depth, targets, question);
    if (met.isPresent()) {
      Property property = met.get();
      List<Firing> firings = path.taken(lastState(property, depth), endsInBreach(property));
      return Optional.of(SmallNumbers.run(path, property.name(), firings, question));
    }
    if (Integer.bitCount(depth) == 1
        && goals.keySet().stream().allMatch(property -> cleared(property) >= depth)
        && !encoding.solver.checkWithin(FEW_CONFLICTS, List.of(path.takes(depth))).orElse(true)) {
      goals.keySet().forEach(property -> clear(property, ALL));
    }
    return Optional.empty();
  }

  private static int lastState(Property property, int steps) {
    return endsInBreach(property) ? steps - 1 : steps;
  }
}
