/**
 * Takes formulas on a relational specification, and gives Java that could stand in its model. No
 * verdict depends on it.
 */
@NullMarked
package dev.headcount.internal.print;

import org.jspecify.annotations.NullMarked;
