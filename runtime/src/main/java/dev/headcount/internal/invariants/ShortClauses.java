package dev.headcount.internal.invariants;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.Claim;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Relation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Replaces an inductive invariant of a counter system by a few clauses that follow from it, and are
 * inductive and safe too. Each rules out a counterexample to the induction of the earlier ones.
 */
final class ShortClauses {
  private final Problem problem;
  private final Relation relation;
  private final Term invariant;
  private final List<Term> atoms;

  /** It has what may be assumed of any state. */
  private final Solver solver;

  private ShortClauses(Claim claim, Solver solver) {
    this.problem = claim.problem();
    this.relation = Relation.of(problem);
    this.invariant = claim.invariant();
    this.atoms =
        Subterms.atoms(List.of(invariant)).stream()
            .sorted(Comparator.comparingInt(Term::size).reversed())
            .toList();
    this.solver = solver;
    solver.add(and(problem.known(), claim.system().conservation()));
  }

  /** The claim's own conjuncts if time runs out. */
  static List<Term> of(Claim claim, Budget budget) {
    try (Solver solver = new Solver(budget)) {
      return new ShortClauses(claim, solver).find();
    } catch (Undecided e) {
      return Logic.conjuncts(claim.invariant());
    }
  }

  private List<Term> find() {
    List<Term> clauses = new ArrayList<>();
    while (fails(clauses)) {
      clauses.add(excludingModel());
    }
    for (Term clause :
        clauses.stream().sorted(Comparator.comparingInt(Term::size).reversed()).toList()) {
      if (!fails(clauses.stream().filter(other -> other != clause).toList())) {
        clauses.remove(clause);
      }
    }
    return clauses;
  }

  /** Whether the clauses allow a state that is bad, or has a step that breaks them. */
  private boolean fails(List<Term> clauses) {
    List<Term> before = clauses.stream().map(solver::flagFor).toList();
    Term breaks =
        or(clauses.stream().map(clause -> not(solver.flagFor(relation.after(clause)))).toList());
    return Stream.of(
            List.of(problem.bad()),
            List.of(relation.guard(), relation.after(problem.known()), breaks))
        .anyMatch(
            failure ->
                solver.check(
                    Stream.concat(before.stream(), failure.stream().map(solver::flagFor))
                        .toList()));
  }

  /** The invariant is false in that state, for the sake of some of its atoms. */
  private Term excludingModel() {
    List<Term> cube =
        new ArrayList<>(atoms.stream().map(atom -> solver.holds(atom) ? atom : not(atom)).toList());
    for (Term literal : List.copyOf(cube)) {
      if (!solver.check(
          Stream.concat(Stream.of(invariant), cube.stream().filter(other -> other != literal))
              .map(solver::flagFor)
              .toList())) {
        cube.remove(literal);
      }
    }
    return not(and(cube));
  }
}
