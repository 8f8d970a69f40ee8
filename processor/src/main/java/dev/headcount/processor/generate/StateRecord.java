package dev.headcount.processor.generate;

import static java.util.stream.Collectors.joining;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.NameAllocator;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Definition;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.system.Abstraction;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Counter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/**
 * The {@code State} record of a counter system: a component for each variable, or one map if a
 * record cannot hold so many.
 */
final class StateRecord {
  /** A constructor has 255 parameter slots, and a long takes two. */
  private static final int MOST_COMPONENTS = 120;

  private static final List<String> RESERVED =
      List.of(
          "clone",
          "finalize",
          "getClass",
          "hashCode",
          "notify",
          "notifyAll",
          "toString",
          "wait",
          "values",
          "entry",
          "ofEntries");

  private final CompiledModel model;
  private final ClassName name;
  private final Map<Term, String> components = new LinkedHashMap<>();
  private final Map<Term, Field> fields = new HashMap<>();

  StateRecord(CompiledModel model, ClassName name) {
    this.model = model;
    this.name = name;
    model.spec().fields().forEach(field -> fields.put(field.variable(), field));
    NameAllocator names = new NameAllocator();
    RESERVED.forEach(names::newName);
    if (hasComponents()) {
      model
          .declared()
          .variables()
          .forEach(variable -> components.put(variable, names.newName(identifier(variable))));
    }
  }

  boolean hasComponents() {
    return model.declared().variables().size() <= MOST_COMPONENTS;
  }

  /**
   * {@code nodes.size()} is {@code nodesSize}, and {@code #Node{value=ZERO, done=false}} is {@code
   * nodeValueZeroNotDone}.
   */
  private String identifier(Term variable) {
    if (fields.containsKey(variable) || variable.name().matches("[^.]*\\(\\)")) {
      return variable.name().replace("()", "");
    }
    String words = variable.name().replaceAll("([^ {=]+)=false", "not $1").replace("=true", "");
    String joined =
        Arrays.stream(words.split("[^\\p{L}\\p{N}]+", -1))
            .filter(word -> !word.isEmpty())
            .map(
                word ->
                    Character.toUpperCase(word.charAt(0))
                        + (word.equals(word.toUpperCase(Locale.ROOT))
                                ? word.toLowerCase(Locale.ROOT)
                                : word)
                            .substring(1))
            .collect(joining());
    return joined.isEmpty()
        ? "count"
        : Character.toLowerCase(joined.charAt(0)) + joined.substring(1);
  }

  /**
   * The enum type of a variable, if generated code can name it. In the default package, a short
   * name could be shadowed.
   */
  private Optional<String> enumType(Term variable) {
    return Optional.ofNullable(fields.get(variable))
        .map(Field::enumType)
        .filter(
            type ->
                !type.isEmpty()
                    && !type.matches("(State|Data|Map|List|String|Long|CounterSystem)(\\..*)?"));
  }

  boolean isEnum(Term variable) {
    return enumType(variable).isPresent();
  }

  /** How Java code reads a variable from a state, as a number or a boolean. */
  String read(String state, Term variable) {
    return state
        + "."
        + components.get(variable)
        + (enumType(variable).isPresent() ? "().ordinal()" : "()");
  }

  TypeSpec build() {
    TypeName map = ParameterizedTypeName.get(Map.class, String.class, Long.class);
    TypeSpec.Builder record =
        TypeSpec.recordBuilder(name)
            .addModifiers(Modifier.PUBLIC)
            .addJavadoc("The sizes, parameters, shared variables and counters.\n\n");
    MethodSpec.Builder constructor = MethodSpec.constructorBuilder();
    if (!hasComponents()) {
      record.addJavadoc(
          "@param values by the names in {@code system().variables()}; one that is missing is"
              + " zero\n");
      return record.recordConstructor(constructor.addParameter(map, "values").build()).build();
    }
    List<CodeBlock> entries = new ArrayList<>();
    components.forEach(
        (variable, component) -> {
          record.addJavadoc("@param $L $L\n", component, Sources.doc(describe(variable)));
          constructor.addParameter(
              enumType(variable)
                  .<TypeName>map(type -> ClassName.get("", type))
                  .orElse(variable.isBoolean() ? TypeName.BOOLEAN : TypeName.LONG),
              component);
          String value =
              variable.isBoolean()
                  ? read("this", variable) + " ? 1L : 0L"
                  : (enumType(variable).isPresent() ? "(long) " : "") + read("this", variable);
          entries.add(CodeBlock.of("\nentry($S, $L)", variable.name(), value));
        });
    return record
        .recordConstructor(constructor.build())
        .addMethod(
            MethodSpec.methodBuilder("values")
                .addModifiers(Modifier.PUBLIC)
                .returns(map)
                .addJavadoc("The state by the names in {@code system().variables()}.\n")
                .addStatement("return ofEntries($L)", CodeBlock.join(entries, ","))
                .build())
        .build();
  }

  private String describe(Term variable) {
    Field field = fields.get(variable);
    if (field != null) {
      return (field.kind() == Field.Kind.PARAMETER ? "the parameter " : "the shared variable ")
          + field.name()
          + (field.constants().isEmpty() || enumType(variable).isPresent()
              ? ""
              : ", as its ordinal");
    }
    Abstraction abstraction = model.abstraction();
    Optional<Term> declared =
        model.spec().counters().stream()
            .filter(counter -> variable.name().equals(counter.name() + "()"))
            .map(Definition::term)
            .findFirst();
    Optional<Term> derived =
        Stream.ofNullable(abstraction)
            .flatMap(present -> present.counters().stream())
            .filter(counter -> counter.variable() == variable)
            .map(Counter::form)
            .findFirst();
    return declared
        .or(() -> derived)
        .map(model.spec().printer()::print)
        .orElse(variable.name().replaceFirst("^#", "the number of processes in the state "));
  }
}
