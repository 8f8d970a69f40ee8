package dev.headcount.internal.system;

import dev.headcount.internal.logic.Term;

/**
 * A counter of a projection.
 *
 * @param form the sum of local states' counters that it stands for
 */
public record Counter(Term variable, Term form) {}
