/** The command line. Its flags, JSON fields and exit codes are public API; its classes are not. */
@NullMarked
package dev.headcount.processor.cli;

import org.jspecify.annotations.NullMarked;
