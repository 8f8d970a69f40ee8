package dev.headcount.processor.extract.library;

import dev.headcount.processor.extract.symbolic.Value;
import java.util.Optional;
import java.util.function.Function;
import javax.lang.model.element.ExecutableElement;

/** Some of the methods whose meaning is built in. */
interface Meanings {
  Optional<Function<Invocation, Value>> meaningOf(ExecutableElement method);
}
