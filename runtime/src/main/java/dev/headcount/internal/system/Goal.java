package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Logic.FALSE;

import dev.headcount.internal.logic.Term;
import java.util.List;

/**
 * What the search for one property looks for. A violation that the state does not show (a failed
 * {@code assert}, or an int that was forgotten) is a breach: it raises a flag.
 *
 * @param target the states that are sought, apart from breaches
 * @param breaches the steps that raise the flag; their updates are ignored
 * @param initialBreach when the flag may be up in a first state
 * @param breached the flag
 */
public record Goal(Term target, List<Step> breaches, Term initialBreach, Term breached) {

  public boolean hasBreaches() {
    return !breaches.isEmpty() || initialBreach != FALSE;
  }
}
