/**
 * Finds a model's annotated fields and methods, and checks where the annotations stand. It reads no
 * method body.
 */
@NullMarked
package dev.headcount.processor.extract.declare;

import org.jspecify.annotations.NullMarked;
