/**
 * The benchmark: it takes a folder of models with their expected verdicts, and prints times and
 * memory.
 */
@NullMarked
package dev.headcount.processor.bench;

import org.jspecify.annotations.NullMarked;
