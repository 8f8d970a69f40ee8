package dev.headcount.internal.spec;

import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Term;
import java.util.List;

/**
 * Something to decide.
 *
 * @param formula what the method returns; true for the assertions, which only a breach violates.
 *     For liveness it has futures in it, and is false in the fragment for counters.
 * @param expectedToFail whether {@code violates} lists it
 * @param parts the conditions that the method combines, and the numbers that they compare
 * @param breached the ghost flag that a breach of it raises
 */
public record Property(
    String name,
    Kind kind,
    Site site,
    Term formula,
    boolean expectedToFail,
    List<Definition> parts,
    Term breached) {
  /** The name of the property that stands for all {@code assert}s. */
  public static final String ASSERTIONS = "assertions";

  /** The annotation on the method, or none for the assertions. */
  public enum Kind {
    SAFETY,
    INVARIANT,
    REACHABLE,
    LIVENESS,
    ASSERTIONS
  }

  public boolean isLiveness() {
    return kind == Kind.LIVENESS;
  }

  /** The states that the search is for. Liveness has none. */
  public Term target() {
    if (isLiveness()) {
      throw new IllegalStateException(name + " is about runs, not states");
    }
    return kind == Kind.REACHABLE ? formula : not(formula);
  }
}
