package dev.headcount.internal.spec;

import dev.headcount.internal.logic.Term;
import java.util.List;

/**
 * A parameter of a transition.
 *
 * @param actor its index among the actors, or {@link Choice#NO_ACTOR} for an enum or a boolean
 * @param process the binary name of the class or interface that a process must have, or empty
 * @param value the variable for an enum or a boolean
 * @param constants the enum's constants, or none
 */
public record Argument(
    String name, int actor, String process, Term value, List<String> constants) {}
