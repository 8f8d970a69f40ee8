package dev.headcount.processor.extract.library;

import static java.util.Objects.requireNonNull;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Operators;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/**
 * A call of a method whose meaning is built in.
 *
 * @param arguments with those of a varargs call packed into the last
 */
public record Invocation(
    ExecutableElement method, @Nullable Value self, List<Value> arguments, TreePath site) {
  String name() {
    return Program.name(method);
  }

  Value receiver() {
    return requireNonNull(self);
  }

  Value argument(int index) {
    return arguments.get(index);
  }

  /** A number or a boolean, of the type that the method returns. */
  Value result(Term term) {
    return Operators.checked(term, method.getReturnType().getKind() == TypeKind.LONG);
  }

  /** An argument that is a number or a boolean. */
  Term term(int index) {
    return argument(index).term();
  }
}
