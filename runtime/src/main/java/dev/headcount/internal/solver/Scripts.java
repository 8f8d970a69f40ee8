package dev.headcount.internal.solver;

import static dev.headcount.internal.logic.Logic.TRUE;

import com.microsoft.z3.Context;
import com.microsoft.z3.Expr;
import com.microsoft.z3.Model;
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
   * The answer to a script that ends with its only {@code (check-sat)}, as the one line that a
   * solver prints: {@code sat}, {@code unsat} or {@code unknown}. Any other script throws, and so
   * does an error in it.
   */
  public static List<String> run(String script, Budget budget) {
    Optional<String> logic = ScriptOutline.logicOfSingleQuery(script);
    try (Session session = new Session(budget)) {
      Context context = session.context;
      Status status =
          session.call(
              () -> {
                // Z3's own interpreter of scripts cannot be kept from taking SIGINT.
                com.microsoft.z3.Solver solver =
                    logic.isPresent() ? context.mkSolver(logic.get()) : context.mkSolver();
                solver.setParameters(session.parameters());
                solver.add(context.parseSMTLIB2String(script, null, null, null, null));
                return solver.check();
              });
      return List.of(
          switch (status) {
            case SATISFIABLE -> "sat";
            case UNSATISFIABLE -> "unsat";
            case UNKNOWN -> "unknown";
          });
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
            Params params = session.parameters();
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
