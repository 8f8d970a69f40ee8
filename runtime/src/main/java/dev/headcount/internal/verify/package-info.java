/**
 * From a compiled model to verdicts: it asks the portfolio, turns paths into runs, and lets only a
 * certificate or a replay decide.
 */
@NullMarked
package dev.headcount.internal.verify;

import org.jspecify.annotations.NullMarked;
