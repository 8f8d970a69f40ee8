package dev.headcount.processor.extract.library;

import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import javax.lang.model.element.ExecutableElement;

/** The built-in methods of one type. */
abstract class MethodTable implements Meanings {
  private final Predicate<ExecutableElement> declares;
  private final Map<String, Function<Invocation, Value>> meanings = new HashMap<>();

  MethodTable(Class<?> owner) {
    this(method -> Program.isNamed(Program.owner(method), owner));
  }

  MethodTable(Predicate<ExecutableElement> declares) {
    this.declares = declares;
  }

  /**
   * Whether a method belongs to one of some types, or to one of their subtypes, in {@code
   * java.util}.
   */
  static Predicate<ExecutableElement> ofUtil(Class<?> type) {
    return method ->
        Program.owner(method)
                .getQualifiedName()
                .toString()
                .matches("java\\.util\\.(stream\\.)?\\w+")
            && Program.supertypes(Program.owner(method)).stream()
                .anyMatch(owner -> Program.isNamed(owner, type));
  }

  final void define(String name, Function<Invocation, Value> meaning) {
    meanings.put(name, meaning);
  }

  /** Only the overloads with so many parameters. */
  final void define(String name, int parameters, Function<Invocation, Value> meaning) {
    meanings.put(name + "/" + parameters, meaning);
  }

  @Override
  public final Optional<Function<Invocation, Value>> meaningOf(ExecutableElement method) {
    return declares.test(method)
        ? Optional.ofNullable(
            meanings.getOrDefault(
                Program.name(method) + "/" + method.getParameters().size(),
                meanings.get(Program.name(method))))
        : Optional.empty();
  }
}
