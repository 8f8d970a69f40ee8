package dev.headcount.internal.certify;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.SmtLib;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Scripts;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An SMT-LIB script of definitions and of obligations, each of which must be unsatisfiable. */
final class Script {
  private final SmtLib smt = new SmtLib();
  private final StringBuilder text = new StringBuilder("(set-logic ALL)\n");
  private final Set<Term> declared = new HashSet<>();
  private final Map<String, String> obligations = new LinkedHashMap<>();
  private int cases;

  void comment(String comment) {
    text.append('\n').append(SmtLib.comment(comment));
  }

  /** Declares variables in their ranges. */
  void declare(Collection<Term> variables) {
    for (Term variable : variables) {
      if (declared.add(variable)) {
        text.append("(declare-const ")
            .append(smt.symbol(variable))
            .append(' ')
            .append(SmtLib.sort(variable))
            .append(')');
        smt.bounds(variable).forEach(bound -> text.append(" (assert ").append(bound).append(')'));
        text.append('\n');
      }
    }
  }

  /** Names a formula on declared variables, and gives that name. */
  String define(String name, Term formula) {
    declare(Subterms.variables(formula));
    return define(name, List.of(), formula);
  }

  /** The same, under a name of the script's choice. */
  String define(Term formula) {
    return define("case" + ++cases, formula);
  }

  String define(String name, List<Term> parameters, Term formula) {
    text.append("(define-fun ")
        .append(name)
        .append(' ')
        .append(smt.binders(parameters))
        .append(" Bool\n  ")
        .append(smt.print(formula))
        .append(")\n");
    return name;
  }

  String call(String function, List<Term> arguments) {
    return smt.call(function, arguments);
  }

  /** The obligation that these formulas do not hold together. */
  void oblige(String claim, String... formulas) {
    String name = "fails" + (obligations.size() + 1);
    if (obligations.put(claim, name) != null) {
      throw new IllegalArgumentException("Two obligations say: " + claim);
    }
    comment("Obligation: " + claim + ".");
    text.append("(define-fun ")
        .append(name)
        .append(" () Bool (and true ")
        .append(String.join(" ", formulas))
        .append("))\n");
  }

  /**
   * Has a fresh solver check the script, and gives its text.
   *
   * @throws Certificate.Refused unless every obligation holds
   */
  String check(Budget budget) {
    String whole = asking(obligations.keySet());
    List<String> answer = Scripts.run(whole, budget);
    if (obligations.isEmpty() || !answer.equals(List.of("unsat"))) {
      throw new Certificate.Refused(
          obligations.keySet().stream()
              .filter(claim -> Scripts.run(asking(List.of(claim)), budget).equals(List.of("sat")))
              .findFirst()
              .map(claim -> "\"" + claim + "\" is false")
              .orElse("the solver answered " + answer));
    }
    return whole;
  }

  /**
   * The script that asks whether any of these claims fails. It has one query, so it needs no
   * incremental solver.
   */
  private String asking(Collection<String> claims) {
    return text
        + claims.stream()
            .map(obligations::get)
            .collect(joining(" ", "\n(assert (or false ", "))\n(check-sat)\n"));
  }
}
