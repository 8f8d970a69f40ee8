/**
 * Bounded model checking of a first-order specification: the sizes are fixed, and numbers and
 * parameters stay symbolic. It gives runs, which count only once they are replayed.
 */
@NullMarked
package dev.headcount.internal.prove.instances;

import org.jspecify.annotations.NullMarked;
