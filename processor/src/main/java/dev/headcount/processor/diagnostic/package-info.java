/** The tags that every stage of the processor reports with. */
@NullMarked
package dev.headcount.processor.diagnostic;

import org.jspecify.annotations.NullMarked;
