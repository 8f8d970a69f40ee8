package dev.headcount.internal.prove.instances;

import dev.headcount.internal.logic.Term;
import java.util.List;

/** Gives the symbols of a specification their meaning, as terms of plain arithmetic. */
interface Structure {
  /** A tuple that is in a relation if a condition holds. It may come more than once. */
  record Row(List<Term> values, Term isPresent) {}

  Term value(Term symbol, List<Term> arguments);

  /** All that a relation with no finite domain holds. */
  List<Row> rows(Term relation);
}
