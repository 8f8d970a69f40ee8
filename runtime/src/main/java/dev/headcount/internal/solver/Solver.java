package dev.headcount.internal.solver;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;

import com.microsoft.z3.BoolExpr;
import com.microsoft.z3.Expr;
import com.microsoft.z3.IntNum;
import com.microsoft.z3.Model;
import com.microsoft.z3.Params;
import com.microsoft.z3.Status;

/** An incremental solver for one thread. It keeps every variable in its range. A query without an answer throws {@link Undecided}. */
public final class Solver implements AutoCloseable {
  private final Session session;
  private final Z3Terms terms;
  private final com.microsoft.z3.Solver solver;
  private final Deque<Integer> scopes = new ArrayDeque<>();
  private final Map<Term, Term> indicators = new HashMap<>();
  private int rangesAsserted;
  private @Nullable Model model;

  public Solver(Budget budget) {
    session = new Session(budget);
    terms = new Z3Terms(session.context);
    try {
      solver = session.call(() -> {
        com.microsoft.z3.Solver simple = session.context.mkSimpleSolver();
        Params params = session.context.mkParams();
        Tuning.OPTIONS.forEach(params::add);
        simple.setParameters(params);
        return simple;
      });
    } catch (RuntimeException e) {
      session.close();
      throw e;
    }
  }

  /** Whether a formula has a model, by a solver of its own. */
  public static boolean isSatisfiable(Term formula, Budget budget) {
    if (formula.isLiteral()) { return formula == TRUE; }
    try (Solver solver = new Solver(budget)) {
      solver.add(formula);
      return solver.check();
    }
  }

  public void add(Term formula) { session.run(() -> solver.add(new BoolExpr[] {terms.formula(formula)})); }

  public void push() {
    session.run(() -> { assertRanges(); solver.push(); });
    scopes.push(rangesAsserted);
  }

  public void pop() {
    session.run(solver::pop);
    rangesAsserted = scopes.pop();
  }

  /** A flag that is kept equal to a formula, for cheap assumptions and reads. Call it outside any {@link #push}. */
  public Term flagFor(Term formula) {
    if (formula.op() == Term.Op.NOT) { return not(flagFor(formula.arg(0))); }
    if (formula.isVariable() || formula.isLiteral()) { return formula; }
    return indicators.computeIfAbsent(formula, key -> {
      Term flag = Term.flag("holds#" + indicators.size());
      session.run(() -> solver.add(new BoolExpr[] {session.context.mkEq(terms.formula(flag), terms.formula(key))}));
      return flag;
    });
  }

  public boolean check(Term... assumptions) { return check(Arrays.asList(assumptions)); }

  /** Whether what was added has a model in which the assumptions hold. */
  public boolean check(Collection<Term> assumptions) {
    model = null;
    Status status = session.call(() -> {
      BoolExpr[] assumed = assumptions.stream().map(terms::formula).toArray(BoolExpr[]::new);
      assertRanges();
      Status answer = solver.check(assumed);
 model = answer == Status.SATISFIABLE ? solver.getModel() : null;
 return answer;
    });
    if (status == Status.UNKNOWN) { throw new Undecided("Z3 gave up: " + solver.getReasonUnknown()); }
    return status == Status.SATISFIABLE;
  }

  private void assertRanges() {
    List<BoolExpr> ranges = terms.ranges();
    solver.add(ranges.subList(rangesAsserted, ranges.size()).toArray(BoolExpr[]::new));
    rangesAsserted = ranges.size();
  }

  /** A term's value in the last model. A variable that the solver never met has the value nearest to zero. */
  public long value(Term term) {
    return new Rewriter(part -> part.isVariable() ? part.constant(variableValue(part)) : null).valueOf(term);
  }

  public boolean holds(Term formula) { return value(formula) == 1; }

  /** The values of variables in the last model. */
  public Map<Term, Long> values(Collection<Term> variables) {
    Map<Term, Long> values = new HashMap<>();
    variables.forEach(variable -> values.put(variable, variableValue(variable)));
    return values;
  }

  private long variableValue(Term variable) {
    long value = !terms.knows(variable) ? 0 : session.call(() -> {
      Expr<?> constant = requireNonNull(model, "the last check found no model").eval(terms.expression(variable), true);
      return constant instanceof IntNum numeral ? numeral.getInt64() : constant.isTrue() ? 1L : 0L;
    });
    return Math.min(Math.max(value, variable.min()), variable.max());
  }

  @Override
  public void close() { session.close(); }
}
