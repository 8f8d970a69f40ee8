/** Seeks the derivation that no fair run violates a property. Nothing here is trusted. */
@NullMarked
package dev.headcount.internal.liveness;

import org.jspecify.annotations.NullMarked;
