/** The engine that tries what proved a model's other properties. */
@NullMarked
package dev.headcount.internal.prove.reuse;

import org.jspecify.annotations.NullMarked;
