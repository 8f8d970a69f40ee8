/**
 * The fair runs that would violate a property of liveness, in terms of states and steps. It needs
 * no solver.
 */
@NullMarked
package dev.headcount.internal.temporal;

import org.jspecify.annotations.NullMarked;
