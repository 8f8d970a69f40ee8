/**
 * Searches a model's bytecode for fair runs that violate a formula, with no solver. It takes a
 * {@link dev.headcount.internal.replay.Bytecode} and gives runs with a loop, which have yet to be
 * replayed.
 */
@NullMarked
package dev.headcount.internal.lasso;

import org.jspecify.annotations.NullMarked;
