package dev.headcount.internal.spec;

import dev.headcount.internal.logic.Term;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A {@code forEach}, as taken by the members that are not actors. The member is bound at level 0,
 * and its choices are read as its fields.
 *
 * @param quantifier who satisfies the guard
 * @param updates the new value of each field that may change
 */
public record Round(
    String role, Quantifier quantifier, List<Choice> choices, Term guard, Map<Term, Term> updates) {
  /** Who satisfies the guard. */
  public enum Quantifier {
    EVERY,
    /** The last round of a breach: one member reaches a failing {@code assert}. */
    SOME
  }

  /** The guard and the updates. */
  public List<Term> terms() {
    return Stream.concat(Stream.of(guard), updates.values().stream()).toList();
  }
}
