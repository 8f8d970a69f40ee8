/** The meaning of Java's constructs, with one class for each family. */
@NullMarked
package dev.headcount.processor.extract.construct;

import org.jspecify.annotations.NullMarked;
