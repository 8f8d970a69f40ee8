package dev.headcount.internal.spec;

import dev.headcount.internal.logic.Term;
import java.util.function.UnaryOperator;

/**
 * A ghost variable that stands for a history operator.
 *
 * @param initial its first value, as a term on the first state
 * @param next its value after any step, as a term on the state before
 */
public record Monitor(Term variable, Term initial, Term next) {
  /** The same monitor with both terms translated. */
  public Monitor map(UnaryOperator<Term> translation) {
    return new Monitor(variable, translation.apply(initial), translation.apply(next));
  }
}
