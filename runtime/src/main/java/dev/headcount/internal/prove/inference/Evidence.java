package dev.headcount.internal.prove.inference;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.Samples;
import dev.headcount.internal.prove.sampling.Simulator;
import dev.headcount.internal.prove.sampling.State;
import dev.headcount.internal.prove.sampling.StateEvaluator;
import dev.headcount.internal.prove.sampling.World;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The conjectures about one model, and the states that they are held against. One thread only. */
final class Evidence {
  private static final int STEPS_FOR_EACH_ACTION = 50;
  private static final int STEPS_NEAR_A_STATE = 200;
  private static final int MOST_NEAR_MISSES = 8;
  private static final int FEWEST_ACTIONS = 10;

  private final StateEvaluator evaluator;
  private final Simulator simulator;
  private final int actions;
  private final Map<Term, Conjecture> conjectures = new HashMap<>();
  private final List<Conjecture> unrefuted = new ArrayList<>();
  private final List<World> worlds = new ArrayList<>();
  private final Samples reached;

  /** States that may not be reachable, but that no invariant of the current language excludes. */
  private Samples allowed;

  Evidence(RelationalSpec spec, StateEvaluator evaluator, Simulator simulator) {
    this.evaluator = evaluator;
    this.simulator = simulator;
    this.actions = Math.max(FEWEST_ACTIONS, spec.transitions().size());
    this.reached = new Samples(simulator, state -> test(state, Conjecture.Standing.REFUTED));
    this.allowed = new Samples(simulator, state -> test(state, Conjecture.Standing.DROPPED));
  }

  /** Whether a state contradicts some conjecture, which then gets a standing. */
  private boolean test(State state, Conjecture.Standing standing) {
    evaluator.load(state);
    boolean contradicts = false;
    for (Conjecture conjecture : unrefuted) {
      if (conjecture.standing.compareTo(standing) < 0 && isFalse(conjecture)) {
        conjecture.standing = standing;
        contradicts = true;
      }
    }
    if (contradicts) {
      unrefuted.removeIf(conjecture -> conjecture.standing == Conjecture.Standing.REFUTED);
    }
    return contradicts;
  }

  private static boolean isFalse(Conjecture conjecture) {
    try {
      return !conjecture.holds.getAsBoolean();
    } catch (ArithmeticException e) {
      // A state in which it has no value is no evidence against it.
      return false;
    }
  }

  /** Takes up a formula that the user stated. */
  void suppose(Term formula) {
    if (!conjectures.containsKey(formula)) {
      add(formula, 0);
      reached.states().forEach(state -> test(state, Conjecture.Standing.REFUTED));
    }
  }

  /**
   * Takes up a guess, and tries to refute it at once, which is cheaper than by failing to prove it.
   */
  Conjecture guess(Separator.Clause clause, Budget budget) {
    if (!conjectures.containsKey(clause.formula())) {
      add(clause.formula(), clause.cost());
      List<State> near = clause.nearMisses().stream().filter(reached::contains).toList();
      List<State> latest = near.subList(Math.max(0, near.size() - MOST_NEAR_MISSES), near.size());
      latest.forEach(state -> reached.exploreNear(state, STEPS_NEAR_A_STATE / latest.size()));
      // As long as guesses stand, the samples are good enough.
      reached.explore(
          worlds,
          STEPS_FOR_EACH_ACTION
              * actions
              * (1 + conjectures.size() - unrefuted.size())
              / conjectures.size(),
          budget);
    }
    return about(clause.formula());
  }

  private void add(Term formula, int cost) {
    Conjecture conjecture =
        new Conjecture(
            formula,
            formula == Strengthening.NO_BREACH
                ? () -> !simulator.findsBreach()
                : evaluator.prepare(formula)::holds,
            cost);
    conjectures.put(formula, conjecture);
    unrefuted.add(conjecture);
  }

  /** The conjecture for a formula that was taken up. */
  Conjecture about(Term formula) {
    return requireNonNull(conjectures.get(formula));
  }

  List<Conjecture> open() {
    return unrefuted.stream().filter(Conjecture::isOpen).toList();
  }

  /** How many instances are sampled. */
  int sizes() {
    return worlds.size();
  }

  /** Live views. */
  List<List<State>> samples() {
    return List.of(reached.states(), allowed.states());
  }

  /** Walks from the first states of some instances, so many steps for each transition. */
  void sample(List<State> firstStates, int steps, Budget budget) {
    worlds.clear();
    firstStates.forEach(
        first -> {
          worlds.add(first.world());
          reached.add(first);
        });
    reached.explore(worlds, steps * actions, budget);
  }

  void addFirstState(State first) {
    reached.add(first);
    reached.exploreNear(first, STEPS_NEAR_A_STATE);
  }

  /** Notes a step from a state that the current language cannot exclude. */
  void allow(State before, State after) {
    allowed.add(before);
    allowed.add(after);
    allowed.exploreNear(after, STEPS_NEAR_A_STATE);
  }

  /** Forgets what was due to the language alone. */
  void reopen() {
    allowed = new Samples(simulator, state -> test(state, Conjecture.Standing.DROPPED));
    unrefuted.stream()
        .filter(each -> each.standing == Conjecture.Standing.DROPPED)
        .forEach(each -> each.standing = Conjecture.Standing.OPEN);
  }
}
