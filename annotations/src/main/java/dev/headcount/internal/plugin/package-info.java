/**
 * Fails a compilation that would leave a model unchecked. It lies beside the annotations, so that
 * it is there even when the processor is not.
 */
@NullMarked
package dev.headcount.internal.plugin;

import org.jspecify.annotations.NullMarked;
