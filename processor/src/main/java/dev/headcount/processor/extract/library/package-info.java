/** The methods whose meaning is built in, as a table with one class for each type. */
@NullMarked
package dev.headcount.processor.extract.library;

import org.jspecify.annotations.NullMarked;
