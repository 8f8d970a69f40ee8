package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.Simulator;
import dev.headcount.internal.prove.sampling.State;
import dev.headcount.internal.prove.sampling.World;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Answers questions of induction in one small instance. One thread only.
 *
 * <p>After a given number of conflicts, a question is taken to have no answer. With sets of
 * numbers, that is often harder to show here than for all sizes.
 */
public final class StepSolver implements AutoCloseable {
  /** What the solver found. Its inputs can be read until the next question. */
  public record Step(State before, Action action, World.Valuation inputs) {}

  private final RelationalSpec spec;
  private final World world;
  private final Solver solver;
  private final Encoding encoding;
  private final FreeState before;
  private final Map<Term, Term> flags = new HashMap<>();
  private final IdentityHashMap<List<Action>, Successor> successors = new IdentityHashMap<>();

  private List<Term> assumed = List.of();
  private boolean isSettled;

  /** A set with numbers has at most so many elements. */
  public StepSolver(World world, int elements, Budget budget) {
    this.spec = world.universe().spec();
    this.world = world;
    this.solver = Solver.withoutRelevancy(budget);
    try {
      this.encoding = new Encoding(new Signature(spec), world.universe(), solver);
      this.before = new FreeState(encoding, elements);
    } catch (RuntimeException e) {
      solver.close();
      throw e;
    }
  }

  /** A transition that makes a fact false, from a state in which the hypotheses hold. */
  public Optional<Step> breaking(
      Term fact, List<Term> hypotheses, Predicate<Action> isAllowed, int conflicts) {
    Successor after = successor(spec.transitions());
    return find(
        after,
        isAllowed,
        conflicts,
        encoding.name(upToSymmetry(not(fact), after.grounding, Set.of())),
        hypotheses);
  }

  /** The members of a group are interchangeable, so a witness is one named before, or the next. */
  private Term upToSymmetry(Term formula, Grounding scope, Set<Term> named) {
    if (formula.op() == Term.Op.OR) {
      return or(formula.args().stream().map(part -> upToSymmetry(part, scope, named)).toList());
    }
    List<Term> others = new ArrayList<>(Logic.conjuncts(formula));
    Term some =
        others.stream()
            .filter(part -> part.op() == Term.Op.EXISTS && part.arg(0).op() == Term.Op.MEMBER)
            .findFirst()
            .orElse(null);
    if (some == null) {
      return scope.of(formula);
    }
    others.remove(some);
    List<Term> cases = new ArrayList<>();
    for (Term member : world.universe().members(some.arg(0).name())) {
      Set<Term> more = new HashSet<>(named);
      boolean isNew = more.add(member);
      cases.add(upToSymmetry(some.arg(1), scope.with(some.arg(0).args(), List.of(member)), more));
      if (isNew) {
        break;
      }
    }
    return and(and(scope.of(others)), or(cases));
  }

  /** An {@code assert} that fails in a state in which the hypotheses hold. */
  public Optional<Step> breach(List<Term> hypotheses, Predicate<Action> isAllowed, int conflicts) {
    return find(successor(spec.breaches()), isAllowed, conflicts, TRUE, hypotheses);
  }

  private Successor successor(List<Action> actions) {
    return successors.computeIfAbsent(
        actions,
        key ->
            new Successor(
                encoding,
                before,
                actions.stream()
                    .map(action -> new Firing(encoding, before, action, null))
                    .toList()));
  }

  private Optional<Step> find(
      Successor after,
      Predicate<Action> isAllowed,
      int conflicts,
      Term outcome,
      List<Term> hypotheses) {
    assumed = hypotheses;
    List<Term> assumptions = new ArrayList<>(List.of(after.isTaken, outcome));
    after.firings.stream()
        .filter(firing -> !isAllowed.test(firing.action))
        .forEach(firing -> assumptions.add(not(firing.isTaken)));
    hypotheses.forEach(hypothesis -> assumptions.add(flag(hypothesis)));
    Optional<Boolean> answer = solver.checkWithin(conflicts, assumptions);
    isSettled = answer.isPresent();
    return answer.orElse(false)
        ? after
            .taken()
            .map(
                firing ->
                    new Step(
                        before.in(world),
                        firing.action,
                        (symbol, at) -> solver.value(firing.value(symbol, at))))
        : Optional.empty();
  }

  /** A flag of its own, so that a core tells hypotheses apart that are alike in this instance. */
  private Term flag(Term hypothesis) {
    Term flag = flags.get(hypothesis);
    if (flag == null) {
      flag = encoding.flag();
      solver.add(implies(flag, before.grounding.of(hypothesis)));
      flags.put(hypothesis, flag);
    }
    return flag;
  }

  /**
   * Hypotheses of the last question, which had no answer, that suffice for that, unless the solver
   * gave up.
   */
  public Optional<List<Term>> core() {
    if (!isSettled) {
      return Optional.empty();
    }
    Set<Term> core = solver.core();
    return Optional.of(
        assumed.stream().filter(hypothesis -> core.contains(flags.get(hypothesis))).toList());
  }

  /** A first state in which a formula is false. */
  public static Optional<State> firstState(
      World world, Term formula, Simulator simulator, Budget budget) {
    RelationalSpec spec = world.universe().spec();
    try (Solver solver = Solver.withoutRelevancy(budget)) {
      SymbolicPath path =
          new SymbolicPath(new Encoding(new Signature(spec), world.universe(), solver));
      if (!solver.check(path.starts(spec.initials()), not(path.holds(formula, 0)))) {
        return Optional.empty();
      }
      Firing start = path.taken(0, false).get(0);
      return Optional.of(
          simulator.start(
              world, start.action, (symbol, at) -> solver.value(start.value(symbol, at))));
    }
  }

  @Override
  public void close() {
    solver.close();
  }
}
