package dev.headcount.internal.print;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Type;
import java.util.function.Predicate;

/**
 * What must hold for Java to get at a value without throwing.
 *
 * @param covers the terms that are blank where it does not hold
 */
record Guard(Term condition, Predicate<Term> covers) {
  /** A term as it is where the condition is false. */
  Term without(Term term) {
    return new Rewriter(part -> covers.test(part) ? Type.blank(part) : null).apply(term);
  }
}
