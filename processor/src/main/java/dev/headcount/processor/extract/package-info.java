/**
 * Takes a {@code @Protocol} class and gives its specification, or errors on the expressions that it
 * does not understand. Only this package and those below it import javac's trees.
 */
@NullMarked
package dev.headcount.processor.extract;

import org.jspecify.annotations.NullMarked;
