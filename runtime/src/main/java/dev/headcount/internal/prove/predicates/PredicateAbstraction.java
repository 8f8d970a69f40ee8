package dev.headcount.internal.prove.predicates;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Computes the reachable states of an abstraction, forward, with one incremental solver. States
 * fall into parts by their {@link Predicates#keys}; a part knows which local states may be occupied
 * and which may be empty. The parts are an inductive invariant.
 */
public final class PredicateAbstraction extends AbstractingEngine {
  private static final int MOST_PARTS = 2_000;

  @Override
  public String name() {
    return "predicate abstraction";
  }

  @Override
  Term invariant(AbstractSystem system, Solver solver) {
    return new Parts(system, solver).invariant();
  }

  /** For each key, the literals that hold in all the part's states, the key's own among them. */
  private static final class Parts {
    final AbstractSystem system;
    final Solver solver;
    final Map<List<Term>, Set<Term>> parts = new LinkedHashMap<>();
    final Set<List<Term>> pending = new LinkedHashSet<>();

    Parts(AbstractSystem system, Solver solver) {
      this.system = system;
      this.solver = solver;
    }

    Term invariant() {
      while (solver.check(system.starting)) {
        solver.add(
            implies(
                system.starting, not(and(absorb(false).stream().map(solver::flagFor).toList()))));
      }
      solver.add(and(not(system.starting), system.stepping));
      parts.values().forEach(this::blockAfter);
      while (!pending.isEmpty()) {
        List<Term> key = pending.iterator().next();
        pending.remove(key);
        List<Term> inPart = requireNonNull(parts.get(key)).stream().map(solver::flagFor).toList();
        while (solver.check(inPart)) {
          blockAfter(absorb(true));
        }
      }
      return or(parts.values().stream().map(Logic::and).toList());
    }

    /** Joins a state of the solver's model into its part. */
    Set<Term> absorb(boolean isAfter) {
      if (system.isBad(isAfter)) {
        throw new Undecided("its abstraction reaches a bad state");
      }
      if (parts.size() > MOST_PARTS) {
        throw new Undecided("its abstraction has too many states");
      }
      List<Term> key =
          system.predicates.keys().stream()
              .map(predicate -> system.observe(predicate, isAfter))
              .toList();
      Set<Term> literals = new LinkedHashSet<>(key);
      system
          .predicates
          .joined()
          .forEach(predicate -> literals.add(system.observe(predicate, isAfter)));
      Set<Term> part = parts.computeIfAbsent(key, fresh -> literals);
      part.retainAll(literals);
      pending.add(key);
      return part;
    }

    void blockAfter(Set<Term> part) {
      solver.add(not(and(part.stream().map(system::flagAfter).toList())));
    }
  }
}
