package dev.headcount.internal.system;

import dev.headcount.internal.logic.Term;
import java.util.Map;

/**
 * So many processes with the same fields. It is one process at fixed sizes, and a local state in a
 * counter system.
 */
public record WeightedProcess(Term weight, Map<Term, Term> fields) {}
