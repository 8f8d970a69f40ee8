/**
 * Decides whether a proof is one. It takes an engine's claim, writes the obligations as SMT-LIB,
 * and has a fresh solver check that text. It knows no engine.
 */
@NullMarked
package dev.headcount.internal.certify;

import org.jspecify.annotations.NullMarked;
