package dev.headcount.internal.prove.predicates;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.AffineHull;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * The reachable states of an abstraction, computed forward with one incremental solver. States fall
 * into parts by their {@link Predicates#keys}; a part knows the values that its states share of the
 * joined predicates, and their linear equations. The parts are an inductive invariant.
 */
final class Parts {
  static final String TOO_COARSE = "its abstraction reaches a bad state";

  private static final int MOST_PARTS = 2_000;

  /** What holds in all the states of a part. The key's own literals are among it. */
  private record Part(List<Term> literals, AffineHull hull) {
    List<Term> facts() {
      return Stream.concat(literals.stream(), hull.equations().stream()).toList();
    }
  }

  private final AbstractSystem system;
  private final List<Term> numbers;
  private final Solver solver;
  private final Map<List<Term>, Part> parts = new LinkedHashMap<>();
  private final Set<List<Term>> pending = new LinkedHashSet<>();

  private Parts(AbstractSystem system, List<Term> numbers, Solver solver) {
    this.system = system;
    this.numbers = numbers;
    this.solver = solver;
  }

  /**
   * A proof, or nothing if the abstraction reaches a bad state.
   *
   * @param numbers the variables of the equations
   */
  static Optional<Finding> prove(
      Task task, Predicates predicates, List<Term> numbers, Budget budget) {
    Term facts = task.knownFacts().facts(budget);
    try (Solver solver = new Solver(budget)) {
      AbstractSystem system = new AbstractSystem(task, predicates, facts, solver);
      return new Parts(system, numbers, solver).invariant().map(system::proof);
    }
  }

  /** All that the abstraction reaches, for a task with no bad state. */
  static Term reachable(Task task, Predicates predicates, List<Term> numbers, Budget budget) {
    Term facts = task.knownFacts().facts(budget);
    try (Solver solver = new Solver(budget)) {
      AbstractSystem system = new AbstractSystem(task, predicates, facts, TRUE, solver);
      return and(facts, new Parts(system, numbers, solver).invariant().orElseThrow());
    }
  }

  private Optional<Term> invariant() {
    while (solver.check(system.starting)) {
      if (system.isBad(false)) {
        return Optional.empty();
      }
      solver.add(implies(system.starting, not(and(flags(absorb(false))))));
    }
    solver.add(and(not(system.starting), system.stepping));
    parts.values().forEach(this::blockAfter);
    while (!pending.isEmpty()) {
      List<Term> key = pending.iterator().next();
      pending.remove(key);
      List<Term> inPart = flags(requireNonNull(parts.get(key)));
      while (solver.check(inPart)) {
        if (system.isBad(true)) {
          return Optional.empty();
        }
        blockAfter(absorb(true));
      }
    }
    return Optional.of(or(parts.values().stream().map(part -> and(part.facts())).toList()));
  }

  /** Joins a state of the solver's model into its part. */
  private Part absorb(boolean isAfter) {
    if (parts.size() > MOST_PARTS) {
      throw new Undecided("its abstraction has too many states");
    }
    List<Term> key =
        system.predicates.keys().stream()
            .map(predicate -> system.observe(predicate, isAfter))
            .toList();
    Set<Term> literals = new LinkedHashSet<>(key);
    system.predicates.joined().forEach(joined -> literals.add(system.observe(joined, isAfter)));
    ToLongFunction<Term> value = term -> system.value(term, isAfter);
    Part old = parts.get(key);
    Part part =
        old == null
            ? new Part(List.copyOf(literals), AffineHull.at(numbers, value))
            : new Part(
                old.literals().stream().filter(literals::contains).toList(),
                old.hull().through(value));
    parts.put(key, part);
    pending.add(key);
    return part;
  }

  private List<Term> flags(Part part) {
    return part.facts().stream().map(solver::flagFor).toList();
  }

  private void blockAfter(Part part) {
    solver.add(not(and(part.facts().stream().map(system::flagAfter).toList())));
  }
}
