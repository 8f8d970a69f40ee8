package dev.headcount.internal.spec;

import dev.headcount.internal.logic.Term;
import java.util.Map;

/**
 * A process parameter. Its fields are plain variables, and counts and rounds range over the other
 * processes only.
 *
 * @param before the variable for each field when the transition starts
 * @param after each field when it ends
 */
public record Actor(String name, String role, Map<Term, Term> before, Map<Term, Term> after) {}
