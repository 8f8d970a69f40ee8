package dev.headcount.processor.extract.library;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Contents;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Source;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;

/** The constructors and static methods that make a set, a list or a map. */
final class CollectionFactories implements Meanings {
  private static final List<Class<?>> CONSTRUCTED =
      List.of(
          HashSet.class, LinkedHashSet.class, HashMap.class, LinkedHashMap.class, EnumMap.class);

  private final Interpreter in;
  private final UserCode code;

  CollectionFactories(Interpreter in, UserCode code) {
    this.in = in;
    this.code = code;
  }

  @Override
  public Optional<Function<Invocation, Value>> meaningOf(ExecutableElement method) {
    TypeElement owner = Program.owner(method);
    if (method.getKind() == ElementKind.CONSTRUCTOR) {
      return CONSTRUCTED.stream()
          .filter(type -> Program.isNamed(owner, type))
          .findFirst()
          .map(type -> call -> construct(type, call));
    }
    return Optional.ofNullable(
        switch (owner.getQualifiedName() + "." + method.getSimpleName()) {
          case "java.util.List.of" -> call -> new Value.Elements(List.class, listed(call), true);
          case "java.util.Set.of" -> this::setOf;
          case "java.util.Set.copyOf" -> this::copyOf;
          case "java.util.EnumSet.of" ->
              call -> new Value.Elements(EnumSet.class, in.contents.distinct(listed(call)), false);
          case "java.util.EnumSet.noneOf" -> call -> ofEnum(call, false);
          case "java.util.EnumSet.allOf" -> call -> ofEnum(call, true);

          case "java.util.stream.Collectors.toSet" -> call -> Value.Plain.TO_SET;
          default -> null;
        });
  }

  private Value construct(Class<?> type, Invocation call) {
    if (call.arguments().isEmpty() || call.argument(0) instanceof Value.ClassLiteral) {
      return new Value.Elements(type, List.of(), false);
    }
    if (Map.class.isAssignableFrom(type) || call.argument(0) instanceof Value.Scalar) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "A set starts empty or as a copy, and a map starts empty. Remove the argument; a void"
              + " @Initial can fill it.");
    }
    return new Value.Elements(type, copied(call), false);
  }

  private List<Source> copied(Invocation call) {
    Value original = in.nonNull(call.argument(0), call.site());
    if (original
        .alternatives()
        .anyMatch(plain -> plain instanceof Value.View view && !view.isKeys())) {
      throw SetMethods.repeatedValues();
    }
    List<Source> sources = in.contents.sources(original);
    return original
            .alternatives()
            .anyMatch(
                plain -> plain instanceof Value.Elements elements && elements.type() == List.class)
        ? in.contents.distinct(sources)
        : sources;
  }

  private Value copyOf(Invocation call) {
    List<Source> sources = copied(call);
    in.fail(
        Contents.any(
            sources.stream()
                .map(source -> source.where(source.element().isNull()).renamed())
                .toList()),
        call.site());
    return new Value.Elements(Set.class, sources, true);
  }

  private Value ofEnum(Invocation call, boolean isFull) {
    if (!(call.argument(0) instanceof Value.ClassLiteral literal)) {
      throw call.argument(0).unusable();
    }
    return new Value.Elements(
        EnumSet.class,
        isFull ? in.contents.sources(code.constantsOf(literal.type())) : List.of(),
        false);
  }

  /** The arguments, none of which may be null. */
  private List<Source> listed(Invocation call) {
    List<Value> values = new ArrayList<>(call.arguments());
    if (call.method().isVarArgs()) {
      values.addAll(in.contents.items(values.remove(values.size() - 1)));
    }
    return values.stream()
        .map(value -> in.nonNull(value, call.site()))
        .map(
            value -> {
              in.equality.equal(value, value);
              return Source.of(value);
            })
        .toList();
  }

  private Value setOf(Invocation call) {
    List<Source> sources = listed(call);
    in.fail(
        not(and(in.contents.distinct(sources).stream().map(Source::condition).toList())),
        call.site());
    return new Value.Elements(Set.class, sources, true);
  }
}
