/** Bounded model checking. */
@NullMarked
package dev.headcount.internal.prove.bounded;

import org.jspecify.annotations.NullMarked;
