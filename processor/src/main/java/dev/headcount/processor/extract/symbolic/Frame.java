package dev.headcount.processor.extract.symbolic;

import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/**
 * The static surroundings of running code.
 *
 * @param owner the class in which the code is written
 * @param self its {@code this}, if it has one
 */
public record Frame(TypeElement owner, @Nullable Value self) {}
