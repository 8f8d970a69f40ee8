/**
 * First-order transition systems: the counter system, its projections, and a specification at fixed
 * sizes. No solver is used here.
 */
@NullMarked
package dev.headcount.internal.system;

import org.jspecify.annotations.NullMarked;
