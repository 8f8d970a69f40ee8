package dev.headcount.internal.solver;

import static dev.headcount.internal.logic.Logic.TRUE;

import com.microsoft.z3.Context;
import com.microsoft.z3.Expr;
import com.microsoft.z3.Model;
import com.microsoft.z3.Native;
import com.microsoft.z3.Params;
import com.microsoft.z3.Status;
import dev.headcount.internal.logic.Term;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Runs SMT-LIB text, each time in a fresh solver. */
public final class Scripts {
  private Scripts() {}

  /**
   * The lines that Z3 prints for a script, such as {@code unsat}. An error in the script throws.
   */
  public static List<String> run(String script, Budget budget) {
    try (Session session = new Session(budget)) {
      return session
          .call(() -> Native.evalSmtlib2String(session.context.nCtx(), script))
          .lines()
          .toList();
    }
  }

  /**
   * Solves Horn clauses with Spacer.
   *
   * @param arguments the variables in which to give the predicate's solution
   * @return the solution, or nothing if Spacer says that there is none
   */
  public static Optional<Term> solveHorn(
      String clauses, String predicate, List<Term> arguments, Budget budget) {
    try (Session session = new Session(budget)) {
      Context context = session.context;
      return session.call(
          () -> {
            com.microsoft.z3.Solver solver = context.mkSolver("HORN");
            Params params = context.mkParams();
            // These transformations put quantifiers into the solution.
            List.of(
                    "xform.slice",
                    "xform.inline_linear",
                    "xform.inline_eager",
                    "xform.subsumption_checker")
                .forEach(option -> params.add(option, false));
            params.add("spacer.global", true);
            solver.setParameters(params);
            solver.add(context.parseSMTLIB2String(clauses, null, null, null, null));
            Status status = solver.check();
            if (status == Status.UNSATISFIABLE) {
              return Optional.empty();
            }
            if (status == Status.UNKNOWN) {
              session.checkAllowance();
              throw new Undecided(
                  "Z3 gave up: " + solver.getReasonUnknown().lines().findFirst().orElse(""));
            }
            Z3Terms terms = new Z3Terms(context);
            Expr<?>[] state = arguments.stream().map(terms::expression).toArray(Expr<?>[]::new);
            Model model = solver.getModel();
            // With no solution for the predicate, no clause leads to it or from it to the query.
            return Optional.of(
                Arrays.stream(model.getDecls())
                    .filter(declaration -> declaration.getName().toString().equals(predicate))
                    .findFirst()
                    .map(
                        declaration ->
                            terms.read(
                                state.length == 0
                                    ? model.getConstInterp(declaration)
                                    : model
                                        .getFuncInterp(declaration)
                                        .getElse()
                                        .substituteVars(state)))
                    .orElse(TRUE));
          });
    }
  }
}
