/**
 * The only importer of javac's trees. It takes a {@code @Protocol} class and gives its
 * specification, or errors on the expressions that it does not understand.
 */
@NullMarked
package dev.headcount.processor.extract;

import org.jspecify.annotations.NullMarked;
