package dev.headcount.internal.certify;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.temporal.Requirement;
import java.util.List;

/**
 * Some steps of a {@link Product}, as formulas for a solver. It is given terms on the model's
 * state, the pins and the bits.
 */
public interface Motion {
  /** What holds of each of these steps, with all that is known of the states at its ends. */
  List<Term> premises();

  Term before(Term term);

  Term after(Term term);

  /** True at least if the step is one that the requirement asks for, and makes a change. */
  Term takes(Requirement requirement);
}
