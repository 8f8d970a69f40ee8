package dev.headcount.internal.prove.inference;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import java.util.Collections;
import java.util.List;

/** Some variables of a clause, with what can be said of them that could not be without the last. */
record Scope(List<Binder> binders, List<Operand> operands, List<Operand> added, List<Atom> atoms) {
  /** Whether something that is made of these operands is new in this scope. */
  boolean adds(List<Operand> parts) {
    return binders.isEmpty()
        || parts.stream()
            .anyMatch(part -> added.stream().anyMatch(own -> own.term() == part.term()));
  }

  /** Whether a formula needs the last variable. */
  boolean isNew(Term formula) {
    return binders.isEmpty()
        || !Collections.disjoint(
            Subterms.variables(formula), binders.get(binders.size() - 1).domain().args());
  }
}
