package dev.headcount.internal.certify;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Infix;
import dev.headcount.internal.logic.SmtLib;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Scripts;
import java.util.Collection;
import java.util.HashMap;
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
  private final Map<Term, String> names = new HashMap<>();
  private int cases;

  /** A comment that goes before all else. */
  void preface(String comment) {
    text.insert(text.indexOf("\n") + 1, "\n" + SmtLib.comment(comment));
  }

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

  /** Declares the functions that a formula applies, with each of these values in its range. */
  private void declareFunctions(Term formula) {
    for (Term application : Subterms.ofKind(Term.Op.APPLY, List.of(formula))) {
      if (declared.add(application.function())) {
        text.append("(declare-fun ")
            .append(smt.symbol(application.function()))
            .append(application.args().stream().map(SmtLib::sort).collect(joining(" ", " (", ") ")))
            .append(SmtLib.sort(application))
            .append(")\n");
      }
      if (declared.add(application)) {
        smt.bounds(application)
            .forEach(bound -> text.append("(assert ").append(bound).append(")\n"));
      }
    }
  }

  /** A term for a comment, in the script's symbols. */
  String quote(Term term) {
    return new Infix(smt::symbol, variable -> List.of()).print(term);
  }

  /** Names a formula, and gives that name. */
  String define(String name, Term formula) {
    declare(Subterms.variables(formula));
    declareFunctions(formula);
    return define(name, List.of(), formula);
  }

  /** The same, under a name of the script's choice. */
  String define(Term formula) {
    return define("case" + ++cases, formula);
  }

  /** The same, but a formula is written only once. */
  String name(Term formula) {
    return names.computeIfAbsent(formula, this::define);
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

  /**
   * Names a conjunction that many obligations assume. It is a constant that implies the formulas,
   * so that no solver writes them out in each.
   */
  String assumption(String name, List<String> formulas) {
    text.append("(declare-const ")
        .append(name)
        .append(" Bool)\n(assert (=> ")
        .append(name)
        .append(" (and true ")
        .append(String.join(" ", formulas))
        .append(")))\n");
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
          answer.equals(List.of("sat"))
              ? "\"" + firstFalse(List.copyOf(obligations.keySet()), budget) + "\" is false"
              : "the solver answered " + answer);
    }
    return whole;
  }

  /** By bisection, since a stale proof may have thousands of claims. One of these is false. */
  private String firstFalse(List<String> claims, Budget budget) {
    if (claims.size() == 1) {
      return claims.get(0);
    }
    List<String> half = claims.subList(0, claims.size() / 2);
    boolean holds = Scripts.run(asking(half), budget).equals(List.of("unsat"));
    return firstFalse(holds ? claims.subList(half.size(), claims.size()) : half, budget);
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
