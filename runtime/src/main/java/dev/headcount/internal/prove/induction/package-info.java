/**
 * Proves properties of the relational specification by plain induction, for all sizes. It gives a
 * checked certificate, or the smallest step that breaks induction.
 */
@NullMarked
package dev.headcount.internal.prove.induction;

import org.jspecify.annotations.NullMarked;
