/**
 * Finds quantified invariants: it excludes each counterexample to induction by the simplest clause
 * that all sampled states satisfy.
 */
@NullMarked
package dev.headcount.internal.prove.inference;

import org.jspecify.annotations.NullMarked;
