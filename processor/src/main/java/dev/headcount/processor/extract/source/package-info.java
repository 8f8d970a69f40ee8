/**
 * What javac knows of the source: declarations, types, dispatch and calls; and the errors that are
 * reported on it.
 */
@NullMarked
package dev.headcount.processor.extract.source;

import org.jspecify.annotations.NullMarked;
