package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Type;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An argument or a choice, as a machine got it.
 *
 * @param process who asked, as for a {@link Chooser}
 * @param value an argument's leaf, the number chosen, or the position among the values offered
 * @param element for {@code chooseFrom}, the leaves of the element as a value of a type
 */
record Chosen(int process, long value, @Nullable Function<Type, long[]> element) {}
