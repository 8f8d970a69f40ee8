package dev.headcount.internal.certify;

import dev.headcount.internal.logic.Term;

/**
 * That a move never ends in a state in which a formula is false.
 *
 * @param move its position in {@link Move#all}
 */
public record Obligation(int move, Term formula) {}
