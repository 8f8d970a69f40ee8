/**
 * Takes a compiled model and gives Java source: its counter system and its tests. The same model
 * gives the same bytes.
 */
@NullMarked
package dev.headcount.processor.generate;

import org.jspecify.annotations.NullMarked;
