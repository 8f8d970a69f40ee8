/** Explicit search of a specification at small sizes. */
@NullMarked
package dev.headcount.internal.prove.explicit;

import org.jspecify.annotations.NullMarked;
