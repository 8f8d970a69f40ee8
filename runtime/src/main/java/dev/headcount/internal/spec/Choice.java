package dev.headcount.internal.spec;

import dev.headcount.internal.logic.Term;

/**
 * One call of a {@code choose} method. Choices are listed in the order in which the JVM makes them.
 *
 * @param variable the chosen int, ordinal, boolean, or index among the values given
 * @param label what the user stores it in
 * @param made when the call is reached
 * @param actor the actor in whose {@code forEach} step the call stands, or {@link #NO_ACTOR}
 */
public record Choice(Term variable, String label, Term made, int actor) {
  public static final int NO_ACTOR = -1;
}
