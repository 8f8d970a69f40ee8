/**
 * The first-order specification of a model, which is what extraction gives: a sort for each role,
 * functions for the fields, and a relation for each set or map.
 */
@NullMarked
package dev.headcount.internal.relational;

import org.jspecify.annotations.NullMarked;
