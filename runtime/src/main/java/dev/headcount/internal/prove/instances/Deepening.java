package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Property;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One way to search one instance ever deeper, a bounded piece of work at a time. Its solver may be
 * closed between turns: it is then built again.
 */
abstract sealed class Deepening implements AutoCloseable permits StepByStep, Sweeps {
  static final int ALL = Integer.MAX_VALUE;
  static final int FEW_CONFLICTS = 500;

  final Signature signature;
  final Universe universe;
  private final Map<String, Integer> cleared = new HashMap<>();

  /** It is there before the path, whose making may run out of time. */
  private @Nullable Solver solver;

  private @Nullable SymbolicPath path;
  private int conflicts = FEW_CONFLICTS;
  private long nanos;
  private boolean hasGivenUp;

  Deepening(Signature signature, Universe universe) {
    this.signature = signature;
    this.universe = universe;
  }

  /** The greatest depth that is worth the memory. */
  abstract int deepest();

  /** Whether a depth can have a run of at most so many steps that the lesser depths have not. */
  abstract boolean isWorthwhile(int depth, int mostSteps);

  /** How many times less than the most promising search it should get of the time at a depth. */
  abstract double handicap(int depth, int mostSteps);

  /**
   * Looks at one depth for a run to any of the goals, each with the most steps that it may have.
   */
  abstract Optional<Run> search(SymbolicPath path, int depth, Map<Property, Integer> goals);

  /** The depth up to which a property has no run that is wanted, or -1. */
  final int cleared(Property property) {
    return cleared.getOrDefault(property.name(), -1);
  }

  final void clear(Property property, int depth) {
    cleared.merge(property.name(), depth, Math::max);
  }

  final boolean canServe(Property property, int mostSteps) {
    return !hasGivenUp
        && mostSteps >= 0
        && cleared(property) < deepest()
        && isWorthwhile(cleared(property) + 1, mostSteps);
  }

  final double handicap(Map<Property, Integer> goals) {
    return goals.entrySet().stream()
        .mapToDouble(goal -> handicap(cleared(goal.getKey()) + 1, goal.getValue()))
        .min()
        .orElseThrow();
  }

  final long nanos() {
    return nanos;
  }

  /** Works on the goals that are furthest behind. */
  final Optional<Run> turn(Map<Property, Integer> goals, Budget budget) {
    long start = System.nanoTime();
    int depth = goals.keySet().stream().mapToInt(this::cleared).min().orElseThrow() + 1;
    Map<Property, Integer> behind = new LinkedHashMap<>(goals);
    behind.keySet().removeIf(property -> cleared(property) >= depth);
    try {
      if (path == null) {
        solver = Solver.withoutRelevancy(budget);
        path = new SymbolicPath(new Encoding(signature, universe, solver));
        solver.add(path.starts(universe.spec().initials()));
      }
      return search(path, depth, behind);
    } catch (Undecided | ArithmeticException e) {
      // This instance is too much for the solver or for a long, which another need not be.
      close();
      budget.check();
      hasGivenUp = true;
      return Optional.empty();
    } finally {
      nanos += System.nanoTime() - start;
    }
  }

  /**
   * The first goal that a model meets with numbers that fit the machine, if there is one. If there
   * is none, the goals are cleared to the depth. If that is too hard to tell, the next try is
   * longer.
   *
   * @param question gets the assumptions of the model
   */
  final Optional<Property> reach(
      SymbolicPath path, int depth, Map<Property, Term> goals, List<Term> question) {
    Encoding encoding = path.encoding();
    question.add(encoding.name(or(goals.values())));
    Optional<Boolean> answer = encoding.solver.checkWithin(conflicts, question);
    if (answer.orElse(false)) {
      question.add(encoding.fitsTheMachine());
      answer = encoding.solver.checkWithin(conflicts, question);
    }
    if (answer.isEmpty()) {
      conflicts += conflicts / 2;
    } else if (!answer.get()) {
      goals.keySet().forEach(property -> clear(property, depth));
    } else {
      Property met =
          goals.keySet().stream()
              .filter(property -> encoding.solver.holds(requireNonNull(goals.get(property))))
              .findFirst()
              .orElseThrow();
      question.add(goals.get(met));
      return Optional.of(met);
    }
    return Optional.empty();
  }

  static boolean endsInBreach(Property property) {
    return property.kind() == Property.Kind.ASSERTIONS;
  }

  @Override
  public final void close() {
    if (solver != null) {
      solver.close();
    }
    solver = null;
    path = null;
  }
}
