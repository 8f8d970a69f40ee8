/** Checks a generated counter system from Java, with or without JUnit. */
@NullMarked
package dev.headcount.check;

import org.jspecify.annotations.NullMarked;
