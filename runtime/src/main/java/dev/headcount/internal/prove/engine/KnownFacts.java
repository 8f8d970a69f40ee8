package dev.headcount.internal.prove.engine;

import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.Proof;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Relation;
import dev.headcount.internal.system.TransitionSystem;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the engines and properties of one system share: simple inductive facts, and the invariants
 * that were certified. Safe for many threads.
 */
public final class KnownFacts {
  private static final int MOST_FOR_EQUATIONS = 60;

  private final TransitionSystem system;
  private final boolean exact;
  private final List<Proof> proofs = new CopyOnWriteArrayList<>();
  private volatile @Nullable Term facts;

  /**
   * Nothing is known yet.
   *
   * @param exact whether the system has a counter for each local state of the model
   */
  public KnownFacts(TransitionSystem system, boolean exact) {
    this.system = system;
    this.exact = exact;
  }

  public TransitionSystem system() {
    return system;
  }

  /** The same facts, for a question whose proof must not be offered to others. */
  public KnownFacts withoutProofs() {
    KnownFacts copy = new KnownFacts(system, exact);
    copy.facts = facts;
    return copy;
  }

  public boolean isExact() {
    return exact;
  }

  /** The proofs of earlier questions on all sizes. */
  public List<Proof> proofs() {
    return proofs;
  }

  /**
   * The largest inductive set of simple candidates: the conjuncts of the initial formula, split
   * into inequalities, and conservation; then the {@link AffineHull}.
   */
  public Term facts(Budget budget) {
    Term known = facts;
    if (known == null) {
      Problem problem = Problem.of(system, List.of(), List.of());
      known = inductivePart(problem, budget);
      known = and(known, keepsBooks() ? AffineHull.of(problem, known, budget) : TRUE);
      facts = known;
    }
    return known;
  }

  /**
   * Whether single processes change a shared int as they move, so that it may mirror their
   * counters.
   */
  public boolean keepsBooks() {
    return system.variables().size() <= MOST_FOR_EQUATIONS
        && system.steps().stream()
            .anyMatch(
                step ->
                    !step.actors().isEmpty()
                        && step.updates().entrySet().stream()
                            .anyMatch(
                                update ->
                                    update.getKey().min() == Term.NO_MIN
                                        && !update.getValue().isLiteral()));
  }

  private Term inductivePart(Problem problem, Budget budget) {
    Set<Term> state = new HashSet<>(system.variables());
    Set<Term> candidates = new LinkedHashSet<>(Logic.conjuncts(system.conservation()));
    for (Term conjunct : Logic.conjuncts(system.initial())) {
      if (state.containsAll(Subterms.variables(conjunct))) {
        candidates.addAll(
            conjunct.op() == Op.EQUAL
                ? List.of(
                    atLeast(conjunct.arg(0), number(conjunct.value())),
                    atMost(conjunct.arg(0), number(conjunct.value())))
                : List.of(conjunct));
      }
    }
    Relation relation = Relation.of(problem);
    Rewriter after = Rewriter.of(relation.next());
    try (Solver solver = new Solver(budget)) {
      solver.add(relation.guard());
      Map<Term, Term> kept = new LinkedHashMap<>();
      candidates.forEach(
          candidate -> kept.put(solver.flagFor(candidate), solver.flagFor(after.apply(candidate))));
      while (solver.check(
          Stream.concat(kept.keySet().stream(), Stream.of(solver.flagFor(not(and(kept.values())))))
              .toList())) {
        kept.values().removeIf(holdsAfter -> !solver.holds(holdsAfter));
      }
      return and(
          candidates.stream()
              .filter(candidate -> kept.containsKey(solver.flagFor(candidate)))
              .toList());
    }
  }
}
