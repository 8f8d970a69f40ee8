/**
 * Takes a specification and gives its counter systems: ints by reverse skolemization and Presburger
 * elimination, enum arrays by counting. It needs no solver.
 */
@NullMarked
package dev.headcount.internal.eliminate;

import org.jspecify.annotations.NullMarked;
