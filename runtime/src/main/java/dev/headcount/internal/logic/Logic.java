package dev.headcount.internal.logic;

import dev.headcount.internal.logic.Term.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** Builds formulas, in negation normal form. */
public final class Logic {
  public static final Term TRUE = Term.literal(Term.Sort.BOOLEAN, 1);
  public static final Term FALSE = Term.literal(Term.Sort.BOOLEAN, 0);

  private Logic() {}

  public static Term bool(boolean value) {
    return value ? TRUE : FALSE;
  }

  public static Term not(Term formula) {
    Term negation = formula.negation;
    if (negation == null) {
      negation =
          switch (formula.op()) {
            case LITERAL -> bool(formula == FALSE);
            case NOT -> formula.arg(0);
            case AND -> Term.formula(Op.OR, 0, negated(formula.args()));
            case OR -> Term.formula(Op.AND, 0, negated(formula.args()));
            default -> Term.formula(Op.NOT, 0, List.of(formula));
          };
      formula.negation = negation;
      negation.negation = formula;
    }
    return negation;
  }

  public static Term and(Term... formulas) {
    return and(Arrays.asList(formulas));
  }

  public static Term and(Collection<Term> formulas) {
    return Conjunction.of(formulas);
  }

  public static Term or(Term... formulas) {
    return or(Arrays.asList(formulas));
  }

  public static Term or(Collection<Term> formulas) {
    return not(and(negated(formulas)));
  }

  public static Term implies(Term premise, Term conclusion) {
    return or(not(premise), conclusion);
  }

  public static Term iff(Term left, Term right) {
    return right.isLiteral() ? choice(right, left, not(left)) : choice(left, right, not(right));
  }

  static Term choice(Term condition, Term then, Term otherwise) {
    if (then == TRUE || otherwise == TRUE) {
      return then == TRUE ? or(condition, otherwise) : implies(condition, then);
    }
    return or(and(condition, then), and(not(condition), otherwise));
  }

  /** The formulas whose conjunction this is. */
  public static List<Term> conjuncts(Term formula) {
    return formula.op() == Op.AND ? formula.args() : formula == TRUE ? List.of() : List.of(formula);
  }

  /** The atom of a literal: the formula itself, or what it negates. */
  public static Term atomOf(Term literal) {
    return literal.op() == Op.NOT ? literal.arg(0) : literal;
  }

  private static List<Term> negated(Collection<Term> formulas) {
    List<Term> negations = new ArrayList<>(formulas.size());
    for (Term formula : formulas) {
      negations.add(not(formula));
    }
    return negations;
  }
}
