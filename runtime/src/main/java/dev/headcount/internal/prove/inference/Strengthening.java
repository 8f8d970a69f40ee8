package dev.headcount.internal.prove.inference;

import dev.headcount.internal.certify.Move;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.instances.StepSolver;
import dev.headcount.internal.prove.sampling.Simulator;
import dev.headcount.internal.prove.sampling.StateEvaluator;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Strengthens goals with clauses until they are inductive in small instances. One thread only.
 *
 * <p>A state from which a step breaks a conjecture is excluded by the simplest clause that no
 * sample contradicts, as in Cubicle's BRAB. If the language has none, every invariant in it allows
 * that state, and so the states after it. They join the samples, and what they contradict is
 * dropped, as in Houdini.
 */
public final class Strengthening implements AutoCloseable {
  /** What stands for the goal that no {@code assert} fails. */
  public static final Term NO_BREACH = Term.flag("no breach");

  /**
   * Quorums behave differently in small groups, so a model with counts is sampled at more sizes.
   */
  private static final int SIZES_FOR_COUNTS = 5;

  private final RelationalSpec spec;
  private final List<Move> moves;
  private final StateEvaluator evaluator;
  private final Simulator simulator;
  private final Instances instances;
  private final Evidence evidence;
  private Language language = Language.NONE;
  private boolean isSampled;
  private @Nullable Vocabulary words;
  private @Nullable Separator separator;

  /** The moves are {@link Move#all} of the specification's. */
  public Strengthening(RelationalSpec spec, List<Move> moves) {
    this.spec = spec;
    this.moves = moves;
    this.evaluator = new StateEvaluator(spec);
    this.simulator = new Simulator(evaluator);
    this.instances = new Instances(spec, evaluator, simulator);
    this.evidence = new Evidence(spec, evaluator, simulator);
  }

  /**
   * Offers a canonical formula as a goal, and as a hypothesis that must be proved if it is used.
   */
  public void suppose(Term formula) {
    evidence.suppose(formula);
  }

  /** From now on, guesses in a language. What was dropped in another gets a new chance. */
  public void speak(Language next) {
    if (!next.equals(language)) {
      language = next;
      separator = null;
      isSampled = false;
      evidence.reopen();
    }
  }

  /** Whether a reachable state was seen to make one of some goals false. */
  public boolean refutes(List<Term> goals) {
    return goals.stream()
        .anyMatch(goal -> evidence.about(goal).standing == Conjecture.Standing.REFUTED);
  }

  /** What is not given up, of all formulas or of those that the user stated. */
  public List<Term> hypotheses(boolean onlyStated) {
    return Conjecture.hypotheses(
        evidence.open().stream().filter(each -> each.isStated() || !onlyStated).toList());
  }

  /**
   * For some goals, and for all that they rest on, the hypotheses with which no step of the small
   * instances breaks them. Nothing if the language has no such hypotheses.
   */
  public Optional<Map<Term, List<Term>>> close(List<Term> goals, Budget budget) {
    if (!isSampled) {
      evidence.sample(instances.firstStates(sizesToSample(), budget), language.steps(), budget);
      isSampled = true;
    }
    List<Conjecture> roots = goals.stream().map(evidence::about).toList();
    boolean hasChanged = false;
    while (roots.stream().allMatch(Conjecture::isOpen)) {
      List<Conjecture> needed = Conjecture.withSupports(roots);
      Optional<Conjecture> doubtful =
          needed.stream().filter(each -> each.doubtfulInstance() >= 0).findFirst();
      if (doubtful.isPresent()) {
        hasChanged |= examine(doubtful.get(), needed, budget);
      } else if (hasChanged) {
        Pruning.prune(roots, instances, budget);
        hasChanged = false;
      } else {
        Map<Term, List<Term>> supports = new LinkedHashMap<>();
        needed.forEach(each -> supports.put(each.formula, Conjecture.hypotheses(each.support())));
        return Optional.of(supports);
      }
    }
    return Optional.empty();
  }

  private int sizesToSample() {
    if (language.equals(Language.NONE)) {
      return 1;
    }
    return words().hasCounts()
        ? SIZES_FOR_COUNTS
        : evidence.open().stream().mapToInt(each -> each.instances).max().orElse(1);
  }

  private Vocabulary words() {
    words = words == null ? new Vocabulary(spec, evaluator::isInState) : words;
    return words;
  }

  /** Finds it a support in one more instance, or drops it. Whether that took a further clause. */
  private boolean examine(Conjecture conjecture, List<Conjecture> needed, Budget budget) {
    int index = conjecture.doubtfulInstance();
    if (instances.atMost(index + 1, budget) == index) {
      conjecture.instances = index;
      return false;
    }
    Set<Conjecture> assumed = new LinkedHashSet<>(needed);
    evidence.open().stream().filter(Conjecture::isStated).forEach(assumed::add);
    List<Conjecture> withheld =
        new ArrayList<>(assumed.stream().filter(conjecture::distrusts).toList());
    withheld.forEach(assumed::remove);
    List<Conjecture> added = new ArrayList<>();
    while (conjecture.isOpen()) {
      StepSolver.Step step = instances.breaking(index, conjecture, assumed, budget).orElse(null);
      if (step == null) {
        conjecture.supports.put(index, leanSupport(index, conjecture, assumed, added, budget));
        break;
      }
      Separator.Clause clause = clauseAgainst(step, conjecture, budget).orElse(null);
      if (clause != null) {
        guess(clause, assumed, budget).filter(assumed::add).ifPresent(added::add);
      } else if (assumed.addAll(withheld)) {
        withheld.clear();
      } else {
        giveUp(conjecture, step);
      }
    }
    return !added.isEmpty();
  }

  /** Each added clause must be proved in its turn, so it pays to do without. */
  private List<Conjecture> leanSupport(
      int index,
      Conjecture conjecture,
      Set<Conjecture> assumed,
      List<Conjecture> added,
      Budget budget) {
    // If the solver gives up, what served in an earlier instance is taken to serve here.
    Supplier<List<Conjecture>> core =
        () ->
            instances
                .core(index, assumed)
                .orElseGet(
                    () ->
                        assumed.stream()
                            .filter(each -> each.isOpen() && (index == 0 || added.contains(each)))
                            .toList());
    List<Conjecture> support = core.get();
    added.sort(Comparator.comparingInt(each -> -each.cost));
    for (Conjecture extra : added.size() > 1 ? added : List.<Conjecture>of()) {
      assumed.remove(extra);
      if (support.contains(extra)) {
        if (instances.breaking(index, conjecture, assumed, budget).isPresent()) {
          assumed.add(extra);
        } else {
          support = core.get();
        }
      }
    }
    return support;
  }

  /** A clause that is false in the state before a step, if the language has one. */
  private Optional<Separator.Clause> clauseAgainst(
      StepSolver.Step step, Conjecture broken, Budget budget) {
    if (language.equals(Language.NONE)) {
      return Optional.empty();
    }
    simulator.step(step.before(), step.action(), step.inputs());
    BitSet relevant = relevantCells(step, broken);
    if (separator == null) {
      separator =
          new Separator(
              words(),
              evaluator,
              language,
              evidence.samples(),
              formula -> evidence.about(formula).isOpen());
    }
    return separator.exclude(step.before(), relevant, budget);
  }

  private Optional<Conjecture> guess(
      Separator.Clause clause, Set<Conjecture> assumed, Budget budget) {
    Conjecture guess = evidence.guess(clause, budget);
    if (guess.standing == Conjecture.Standing.DROPPED || assumed.contains(guess)) {
      // It was given up, or the solver and the simulator differ on a value that means nothing.
      clause.giveUp().run();
    }
    return Optional.of(guess).filter(Conjecture::isOpen);
  }

  /** Every invariant in the language allows the state before the step. */
  private void giveUp(Conjecture broken, StepSolver.Step step) {
    broken.drop();
    if (!language.equals(Language.NONE)) {
      evidence.allow(step.before(), simulator.step(step.before(), step.action(), step.inputs()));
    }
  }

  /** The evaluator is in the state before the step, with its inputs. */
  private BitSet relevantCells(StepSolver.Step step, Conjecture broken) {
    Move move =
        moves.stream()
            .filter(each -> each.kind() != Move.Kind.STAY && each.action() == step.action())
            .findFirst()
            .orElseThrow();
    BitSet cells = new BitSet();
    evaluator.prepare(move.guard()).explain(cells);
    evaluator.prepare(move.after(broken.formula)).explain(cells);
    return cells;
  }

  /**
   * Notes that a proof for all sizes failed for a formula that {@link #close} gave, at an action,
   * so that it is tried harder, and in another instance.
   *
   * @return false if there is none left
   */
  public boolean doubt(Term formula, Action suspect, Budget budget) {
    Conjecture conjecture = evidence.about(formula);
    if (conjecture.suspect != suspect) {
      conjecture.suspect = suspect;
      conjecture.supports.clear();
    }
    conjecture.instances++;
    if (!language.equals(Language.NONE) && evidence.sizes() < sizesToSample()) {
      isSampled = false;
    }
    return instances.atMost(conjecture.instances, budget) == conjecture.instances;
  }

  /** Whether a first state of a small instance makes such a formula false. */
  public boolean refutesAtStart(Term formula, Budget budget) {
    Conjecture conjecture = evidence.about(formula);
    for (int index = 0;
        conjecture.isOpen() && instances.atMost(index + 1, budget) > index;
        index++) {
      StepSolver.firstState(instances.world(index), formula, simulator, budget)
          .ifPresent(evidence::addFirstState);
    }
    return !conjecture.isOpen();
  }

  /** Gives such a formula up, until the language changes. */
  public void drop(Term formula) {
    evidence.about(formula).drop();
  }

  /** Lets go of the solvers. It can go on afterwards, under another budget. */
  @Override
  public void close() {
    instances.close();
  }
}
