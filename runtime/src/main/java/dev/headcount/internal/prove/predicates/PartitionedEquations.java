package dev.headcount.internal.prove.predicates;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.times;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.prove.engine.Engine;
import dev.headcount.internal.prove.engine.Finding;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.Problem;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * For shared ints that keep the books of the processes, but in a way that depends on the state, as
 * a reference count with a flag in its low bits does. It is {@link PredicateAbstraction} where each
 * part also knows its linear equations, and the residues and {@link Balances} of the ints.
 */
public final class PartitionedEquations implements Engine {
  @Override
  public String name() {
    return "partitioned equations";
  }

  @Override
  public boolean applies(Task task) {
    return task.knownFacts().keepsBooks();
  }

  @Override
  public Finding run(Task task, Budget budget) {
    Problem problem = task.problem();
    List<Term> numbers =
        problem.variables().stream().filter(variable -> !variable.isEnumerable()).toList();
    try {
      return Parts.prove(task, Predicates.of(task).joining(features(task)), numbers, budget)
          .orElseThrow(() -> new Undecided(Parts.TOO_COARSE));
    } catch (ArithmeticException e) {
      throw new Undecided("the factors of its equations grew too large");
    }
  }

  /** The sides of each comparison, the residue for each divisor and stride, and the balances. */
  static Set<Term> features(Task task) {
    Problem problem = task.problem();
    List<Term> terms = new ArrayList<>(List.of(problem.bad()));
    problem.steps().forEach(step -> terms.addAll(step.terms()));
    Set<Term> features = new LinkedHashSet<>();
    for (Term term : Subterms.all(terms)) {
      if (term.op() == Op.DIV) {
        features.add(residue(term.arg(0), term.value()));
      } else if (term.op() == Op.AT_LEAST) {
        features.add(term);
      } else if (term.op() == Op.EQUAL) {
        features.add(atLeast(term.arg(0), number(term.value())));
        features.add(atMost(term.arg(0), number(term.value())));
      }
    }
    for (Term variable : problem.variables()) {
      if (variable.min() == Term.NO_MIN) {
        features.add(atLeast(variable, ZERO));
        features.addAll(Balances.bounds(task, variable));
        features.add(residue(variable, stride(problem, variable)));
      }
    }
    features.removeIf(
        feature -> feature.isLiteral() || !problem.locals(List.of(feature)).isEmpty());
    return features;
  }

  /** The greatest common divisor of the constants that are added to a variable, or else one. */
  private static long stride(Problem problem, Term variable) {
    return Math.max(
        1,
        problem.steps().stream()
            .flatMap(step -> Balances.additions(step, variable))
            .map(BigInteger::valueOf)
            .reduce(BigInteger.ZERO, BigInteger::gcd)
            .longValueExact());
  }

  private static Term residue(Term term, long modulus) {
    return minus(term, times(modulus, Arithmetic.floorDiv(term, modulus)));
  }
}
