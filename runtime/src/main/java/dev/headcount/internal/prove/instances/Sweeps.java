package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bounded model checking with the serial steps of planning as satisfiability. A sweep offers each
 * transition to each first actor once, in a fixed order. Few sweeps hold a long run, and the solver
 * need not try the orders of independent steps. The runs need not be the shortest.
 */
final class Sweeps extends Deepening {
  private static final int MOST_OFFERS = 1_000;
  private static final int MOST_HANDICAP = 8;

  /** Most bugs show within so many sweeps. */
  private static final double USUAL_SWEEPS = 4;

  private record Offer(Action action, @Nullable Term actor) {}

  private final List<Offer> sweep = new ArrayList<>();

  Sweeps(Signature signature, Universe universe) {
    super(signature, universe);
    for (Action action : universe.spec().transitions()) {
      if (action.actors().isEmpty()) {
        sweep.add(new Offer(action, null));
      } else {
        universe
            .members(action.actors().get(0).sort())
            .forEach(member -> sweep.add(new Offer(action, member)));
      }
    }
  }

  @Override
  int deepest() {
    return sweep.size() < 2 ? -1 : MOST_OFFERS / sweep.size();
  }

  @Override
  boolean isWorthwhile(int depth, int mostSteps) {
    return depth < mostSteps;
  }

  @Override
  double handicap(int depth, int mostSteps) {
    return Math.min(Math.pow(Math.max(1, (depth + 1) / USUAL_SWEEPS), 3), MOST_HANDICAP);
  }

  @Override
  Optional<Run> search(SymbolicPath path, int depth, Map<Property, Integer> goals) {
    int end = (depth + 1) * sweep.size();
    while (path.length() < end) {
      Offer offer = sweep.get(path.length() % sweep.size());
      path.extend(offer.action(), offer.actor());
    }
    Map<Property, Term> targets = new LinkedHashMap<>();
    goals.forEach(
        (property, most) -> {
          Term isTooLong =
              most > end ? FALSE : path.takesAtLeast(endsInBreach(property) ? most : most + 1, end);
          targets.put(
              property, path.encoding().name(and(path.goal(property, end), not(isTooLong))));
        });
    List<Term> question = new ArrayList<>();
    return reach(path, depth, targets, question)
        .map(property -> withoutIdleSteps(path, end, property, question));
  }

  /** Leaves out each step of the model that the goal can do without. */
  private static Run withoutIdleSteps(
      SymbolicPath path, int end, Property property, List<Term> question) {
    Solver solver = path.encoding().solver;
    Set<Term> leftOut = new LinkedHashSet<>(question);
    leaveOutUntaken(path, end, leftOut);
    for (int step = end; step > 0; step--) {
      Term isLeftOut = not(path.takes(step));
      if (leftOut.add(isLeftOut)) {
        if (solver.checkWithin(FEW_CONFLICTS, leftOut).orElse(false)) {
          leaveOutUntaken(path, end, leftOut);
        } else {
          leftOut.remove(isLeftOut);
        }
      }
    }
    if (!solver.check(leftOut)) {
      throw new Undecided("the solver lost its model");
    }
    leaveOutUntaken(path, end, leftOut);
    return SmallNumbers.run(
        path, property.name(), path.taken(end, endsInBreach(property)), List.copyOf(leftOut));
  }

  private static void leaveOutUntaken(SymbolicPath path, int end, Set<Term> into) {
    IntStream.rangeClosed(1, end)
        .mapToObj(step -> not(path.takes(step)))
        .filter(path.encoding().solver::holds)
        .forEach(into::add);
  }
}
