/** Takes a model or a replayed run, and says what its pictures show. */
@NullMarked
package dev.headcount.internal.diagram;

import org.jspecify.annotations.NullMarked;
