/** Z3's solver for Horn clauses, as an engine. */
@NullMarked
package dev.headcount.internal.prove.horn;

import org.jspecify.annotations.NullMarked;
