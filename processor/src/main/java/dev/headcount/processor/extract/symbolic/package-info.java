/**
 * Symbolic execution with no Java in it: values, states, paths, jumps and calls. Only this package
 * changes the running state.
 */
@NullMarked
package dev.headcount.processor.extract.symbolic;

import org.jspecify.annotations.NullMarked;
