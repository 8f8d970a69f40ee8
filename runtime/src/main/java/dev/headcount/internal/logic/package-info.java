/**
 * Immutable terms of linear integer arithmetic, with counting over processes, and what can be done
 * with them without a solver.
 */
@NullMarked
package dev.headcount.internal.logic;

import org.jspecify.annotations.NullMarked;
