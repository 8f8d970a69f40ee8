/**
 * Takes a proof, and gives the {@code @Invariant} methods with which plain induction finds it
 * again. No verdict depends on it.
 */
@NullMarked
package dev.headcount.internal.invariants;

import org.jspecify.annotations.NullMarked;
