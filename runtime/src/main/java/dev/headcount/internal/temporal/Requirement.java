package dev.headcount.internal.temporal;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Fairness;
import org.jspecify.annotations.Nullable;

/**
 * A Streett condition: if the request holds again and again, then again and again the relief holds
 * or the method is taken.
 *
 * @param text what it asks for, in the user's names
 * @param method null if only the relief meets it
 * @param pin who must take the method; null if it has no process parameter
 */
public record Requirement(
    String text, Term request, Term relief, @Nullable String method, @Nullable Pin pin) {
  /** That a formula holds again and again. */
  static Requirement recurring(Term formula) {
    return new Requirement("what must happen again and again", TRUE, formula, null, null);
  }

  /** That anyone takes a method again and again. */
  public static Requirement taking(String method) {
    return new Requirement(method, TRUE, FALSE, method, null);
  }

  /** What fairness asks for one process, or for a method as a whole. */
  static Requirement of(Fairness fairness, Term enabled, @Nullable Pin pin) {
    String text =
        "the fairness of "
            + fairness.method()
            + (pin == null ? "" : " for " + pin.process().name());
    return fairness.isStrong()
        ? new Requirement(text, enabled, FALSE, fairness.method(), pin)
        : new Requirement(text, TRUE, not(enabled), fairness.method(), pin);
  }

  /** The states in which a run can stay for ever and meet it. */
  public Term atRest() {
    return implies(request, relief);
  }
}
