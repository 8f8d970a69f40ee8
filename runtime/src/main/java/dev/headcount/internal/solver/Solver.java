package dev.headcount.internal.solver;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Expr;
import com.microsoft.z3.IntNum;
import com.microsoft.z3.Model;
import com.microsoft.z3.Params;
import com.microsoft.z3.Status;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An incremental solver for one thread. It keeps every variable and function in its range. A query
 * without an answer throws {@link Undecided}.
 */
public final class Solver implements AutoCloseable {
  private static final int NO_LIMIT = Integer.MAX_VALUE;

  private final Session session;
  private final Z3Terms terms;
  private final com.microsoft.z3.Solver solver;

  private final Map<Term, Term> indicators = new HashMap<>();
  private int formulas;
  private int rangesAsserted;
  private int mostConflicts = NO_LIMIT;
  private List<Term> assumed = List.of();
  private @Nullable Model model;

  public Solver(Budget budget) {
    this(budget, true);
  }

  private Solver(Budget budget, boolean tracksRelevancy) {
    session = new Session(budget);
    terms = new Z3Terms(session.context);
    try {
      solver = session.call(session.context::mkSimpleSolver);
      session.run(
          () -> {
            Params parameters = session.parameters();
            if (!tracksRelevancy) {
              parameters.add(
                  "relevancy",
                  0); // The older simplex is faster on few numbers that are only compared.
              parameters.add("arith.solver", 2);
            }
            solver.setParameters(parameters);
          });
    } catch (RuntimeException e) {
      session.close();
      throw e;
    }
  }

  /**
   * One for unrollings that are mostly boolean, where tracking relevancy costs more than it saves.
   */
  public static Solver withoutRelevancy(Budget budget) {
    return new Solver(budget, false);
  }

  /** Whether a formula has a model, by a solver of its own. */
  public static boolean isSatisfiable(Term formula, Budget budget) {
    if (formula.isLiteral()) {
      return formula == TRUE;
    }
    try (Solver solver = new Solver(budget)) {
      solver.add(formula);
      return solver.check();
    }
  }

  public void add(Term formula) {
    formulas++;
    session.run(() -> solver.add(new BoolExpr[] {terms.formula(formula)}));
  }

  /** A flag that is kept equal to a formula, for cheap assumptions and reads. */
  public Term flagFor(Term formula) {
    if (formula.op() == Term.Op.NOT) {
      return not(flagFor(formula.arg(0)));
    }
    if (formula.isVariable() || formula.isLiteral()) {
      return formula;
    }
    return indicators.computeIfAbsent(
        formula,
        key -> {
          Term flag = Term.flag("holds#" + indicators.size());
          formulas++;
          session.run(
              () ->
                  solver.add(
                      new BoolExpr[] {
                        session.context.mkEq(terms.formula(flag), terms.formula(key))
                      }));
          return flag;
        });
  }

  public boolean check(Term... assumptions) {
    return check(Arrays.asList(assumptions));
  }

  /** Whether what was added has a model in which the assumptions hold. */
  public boolean check(Collection<Term> assumptions) {
    return checkWithin(NO_LIMIT, assumptions)
        .orElseThrow(() -> new Undecided("Z3 gave up: " + solver.getReasonUnknown()));
  }

  /** The same, or nothing if so many conflicts do not settle it. What was learned is kept. */
  public Optional<Boolean> checkWithin(int conflicts, Collection<Term> assumptions) {
    model = null;
    assumed = List.copyOf(assumptions);
    Status status =
        session.call(
            () -> {
              limitConflicts(conflicts);
              BoolExpr[] literals =
                  assumptions.stream().map(terms::formula).toArray(BoolExpr[]::new);
              assertRanges();
              Status answer = solver.check(literals);
              model = answer == Status.SATISFIABLE ? solver.getModel() : null;
              return answer;
            });
    return status == Status.UNKNOWN ? Optional.empty() : Optional.of(status == Status.SATISFIABLE);
  }

  private void limitConflicts(int conflicts) {
    if (conflicts != mostConflicts) {
      Params parameters = session.parameters();
      parameters.add("max_conflicts", conflicts);
      solver.setParameters(parameters);
      mostConflicts = conflicts;
    }
  }

  /** Stops work for this solver that is past its budget. */
  public void checkBudget() {
    session.checkAllowance();
  }

  /** Assumptions of the last check, which found no model, that suffice for that. */
  public Set<Term> core() {
    Set<BoolExpr> core = new HashSet<>(Arrays.asList(session.call(solver::getUnsatCore)));
    return assumed.stream()
        .filter(assumption -> core.contains(terms.formula(assumption)))
        .collect(Collectors.toSet());
  }

  private void assertRanges() {
    List<BoolExpr> ranges = terms.ranges();
    solver.add(ranges.subList(rangesAsserted, ranges.size()).toArray(BoolExpr[]::new));
    rangesAsserted = ranges.size();
  }

  /**
   * A term's value in the last model. A variable or an application that the solver never met has
   * the value nearest to zero.
   */
  public long value(Term term) {
    return solution().valueOf(term);
  }

  /** Whether a term is part of something that the solver was given. */
  public boolean knows(Term term) {
    return terms.knows(term);
  }

  public boolean holds(Term formula) {
    return value(formula) == 1;
  }

  /** The values of variables in the last model. */
  public Map<Term, Long> values(Collection<Term> variables) {
    Map<Term, Long> values = new HashMap<>();
    variables.forEach(variable -> values.put(variable, valueIn(model, variable)));
    return values;
  }

  /** Gives terms their values in the last model, also after later checks. */
  public Rewriter solution() {
    Model found = model;
    return new Rewriter(
        part ->
            part.isVariable() || part.op() == Term.Op.APPLY
                ? part.constant(valueIn(found, part))
                : null);
  }

  /** How many formulas it was given. A model says nothing of those that came after it. */
  public int formulas() {
    return formulas;
  }

  private long valueIn(@Nullable Model found, Term variable) {
    long value =
        !terms.knows(variable)
            ? 0
            : session.call(
                () -> {
                  Expr<?> constant =
                      requireNonNull(found, "the last check found no model")
                          .eval(terms.expression(variable), true);
                  return constant instanceof IntNum numeral
                      ? numeral.getInt64()
                      : constant.isTrue() ? 1L : 0L;
                });
    return Math.min(Math.max(value, variable.min()), variable.max());
  }

  @Override
  public void close() {
    session.close();
  }
}
