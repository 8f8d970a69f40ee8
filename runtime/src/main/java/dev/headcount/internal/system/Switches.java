package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Logic.bool;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import java.util.Set;

/**
 * Flags in a counter system that turn one {@code @Initial} or one {@code @Invariant} over an
 * {@code @IntArray} on or off.
 */
public final class Switches {
  private static final String INITIAL = "initial:";
  private static final String ASSUMED = "assumed:";

  private Switches() {}

  public static Term initial(String method) {
    return Term.flag(INITIAL + method);
  }

  public static Term assumed(String invariant) {
    return Term.flag(ASSUMED + invariant);
  }

  public static boolean isSwitch(Term term) {
    return term.isVariable()
        && (term.name().startsWith(INITIAL) || term.name().startsWith(ASSUMED));
  }

  /** Turns on every initial condition, and only the invariants given. */
  static Rewriter assuming(Set<String> invariants) {
    return new Rewriter(
        term ->
            isSwitch(term)
                ? bool(
                    term.name().startsWith(INITIAL)
                        || invariants.contains(term.name().substring(ASSUMED.length())))
                : null);
  }
}
