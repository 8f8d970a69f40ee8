/** The engines that look for an invariant among the combinations of some predicates. */
@NullMarked
package dev.headcount.internal.prove.predicates;

import org.jspecify.annotations.NullMarked;
