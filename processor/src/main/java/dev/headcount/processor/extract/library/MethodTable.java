package dev.headcount.processor.extract.library;

import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import javax.lang.model.element.ExecutableElement;

/** The built-in methods of one type. Each has the same meaning in all its overloads. */
abstract class MethodTable {
  private final Predicate<ExecutableElement> declares;
  private final Map<String, Function<Invocation, Value>> meanings = new HashMap<>();

  MethodTable(Class<?> owner) {
    this(method -> Program.isNamed(Program.owner(method), owner));
  }

  MethodTable(Predicate<ExecutableElement> declares) {
    this.declares = declares;
  }

  final void define(String name, Function<Invocation, Value> meaning) {
    meanings.put(name, meaning);
  }

  final Optional<Function<Invocation, Value>> meaningOf(ExecutableElement method) {
    return declares.test(method)
        ? Optional.ofNullable(meanings.get(Program.name(method)))
        : Optional.empty();
  }
}
