package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Logic.FALSE;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.instances.StepSolver;
import dev.headcount.internal.prove.sampling.Simulator;
import dev.headcount.internal.prove.sampling.State;
import dev.headcount.internal.prove.sampling.StateEvaluator;
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.prove.sampling.World;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** The small instances of a model that can start, with a solver for each. One thread only. */
public final class Instances implements AutoCloseable {
  private static final int MOST_PROCESSES = 9;
  private static final int MOST_TRIED = 60;
  private static final int MOST_CONFLICTS = 700;
  private static final int MOST_CONFLICTS_FOR_A_SUSPECT = 20_000;
  private static final int FEWEST_ELEMENTS = 4;

  /**
   * The members that each group should have, in the order in which induction is tried. Two give the
   * simplest counterexamples, and three are enough for most steps to go wrong.
   */
  private static final List<Integer> MEMBERS = List.of(2, 3, 4, 5, 1, 0);

  private final StateEvaluator evaluator;
  private final Simulator simulator;
  private final List<Universe> untried = new ArrayList<>();

  private final List<State> firstStates = new ArrayList<>();
  private final Map<Integer, StepSolver> solvers = new HashMap<>();

  /** How many actors past three some transition has. */
  private final int furtherActors;

  private int tried;

  Instances(RelationalSpec spec, StateEvaluator evaluator, Simulator simulator) {
    this.evaluator = evaluator;
    this.simulator = simulator;
    this.furtherActors =
        Math.max(
            0,
            spec.transitions().stream().mapToInt(action -> action.actors().size()).max().orElse(0)
                - 3);
    for (int total = 0; total <= MOST_PROCESSES; total++) {
      untried.addAll(Universe.withTotal(spec, total));
    }
  }

  /**
   * The sizes of those with up to three members in a group, or of the two smallest that can start.
   */
  public static List<Map<String, Integer>> smallSizes(RelationalSpec spec, Budget budget) {
    StateEvaluator evaluator = new StateEvaluator(spec);
    try (Instances all = new Instances(spec, evaluator, new Simulator(evaluator))) {
      List<Universe> universes =
          all.firstStates(MEMBERS.size(), budget).stream()
              .map(state -> state.world().universe())
              .toList();
      int most = universes.stream().limit(2).mapToInt(Universe::total).max().orElse(0);
      return universes.stream()
          .filter(universe -> universe.total() <= most)
          .map(Universe::sizes)
          .toList();
    }
  }

  /**
   * In how many a formula should be tried before it is for all sizes: enough to give its variables
   * room.
   */
  static int neededFor(Term formula) {
    return Math.min(3, Math.max(2, BoundVariables.heightOf(formula) - 1));
  }

  /** How many there are, or the number asked for if that is less. */
  int atMost(int wanted, Budget budget) {
    while (firstStates.size() < Math.min(wanted, MEMBERS.size())
        && !untried.isEmpty()
        && tried < MOST_TRIED) {
      int usual = MEMBERS.get(firstStates.size());
      int members = usual < 2 ? usual : usual + furtherActors;
      Universe nearest =
          Collections.min(
              untried, Comparator.comparingInt(universe -> distance(universe, members)));
      firstState(nearest, budget).ifPresent(firstStates::add);
      untried.remove(nearest);
      tried++;
    }
    return Math.min(wanted, firstStates.size());
  }

  private Optional<State> firstState(Universe universe, Budget budget) {
    try {
      World world = evaluator.world(universe);
      return simulator
          .start(world)
          .or(() -> StepSolver.firstState(world, FALSE, simulator, budget));
    } catch (Undecided | ArithmeticException e) {
      // The instance is too large to write out. The proof for all sizes may do without it.
      budget.check();
      return Optional.empty();
    }
  }

  /** Of two that are as far from the wish, the smaller is nearer. */
  private static int distance(Universe universe, int members) {
    int wish = universe.sizes().size() > 2 ? (2 * members + 1) / 3 : members;
    return universe.sizes().values().stream()
        .mapToInt(size -> 4 * (size - wish) * (size - wish) + size)
        .sum();
  }

  World world(int index) {
    return firstStates.get(index).world();
  }

  /** One for each of at most so many. */
  List<State> firstStates(int wanted, Budget budget) {
    return List.copyOf(firstStates.subList(0, atMost(wanted, budget)));
  }

  /** A step of an instance that breaks a conjecture although some others hold. */
  Optional<StepSolver.Step> breaking(
      int index, Conjecture conjecture, Collection<Conjecture> assumed, Budget budget) {
    try {
      return breaking(solver(index, budget), conjecture, Conjecture.hypotheses(assumed));
    } catch (Undecided | ArithmeticException e) {
      // As when the solver gives up, the proof for all sizes has the last word.
      Optional.ofNullable(solvers.remove(index)).ifPresent(StepSolver::close);
      budget.check();
      return Optional.empty();
    }
  }

  private static Optional<StepSolver.Step> breaking(
      StepSolver solver, Conjecture conjecture, List<Term> hypotheses) {
    BiFunction<Predicate<Action>, Integer, Optional<StepSolver.Step>> question =
        (actions, conflicts) ->
            conjecture.formula == Strengthening.NO_BREACH
                ? solver.breach(hypotheses, actions, conflicts)
                : solver.breaking(conjecture.formula, hypotheses, actions, conflicts);
    return Optional.ofNullable(conjecture.suspect)
        .flatMap(
            suspect -> question.apply(action -> action == suspect, MOST_CONFLICTS_FOR_A_SUSPECT))
        .or(() -> question.apply(action -> true, MOST_CONFLICTS));
  }

  /** After there was no such step: the conjectures that this took, unless the solver gave up. */
  Optional<List<Conjecture>> core(int index, Collection<Conjecture> assumed) {
    return Optional.ofNullable(solvers.get(index))
        .flatMap(StepSolver::core)
        .map(Set::copyOf)
        .map(core -> assumed.stream().filter(each -> core.contains(each.formula)).toList());
  }

  /** It keeps the budget with which it was first asked for, until all are closed. */
  private StepSolver solver(int index, Budget budget) {
    return solvers.computeIfAbsent(
        index,
        key ->
            new StepSolver(
                world(index), Math.max(FEWEST_ELEMENTS, MEMBERS.get(index) + 1), budget));
  }

  @Override
  public void close() {
    solvers.values().forEach(StepSolver::close);
    solvers.clear();
  }
}
