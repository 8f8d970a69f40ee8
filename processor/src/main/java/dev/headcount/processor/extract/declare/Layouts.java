package dev.headcount.processor.extract.declare;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.relational.Type;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.source.Rewrite;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;

/**
 * Gives Java's types their {@link Type}s. A place may hold null only if some code can put it there,
 * and an array is as long as its initializer makes it. Both are found out by reading the model, so
 * it is read again until nothing new is learned.
 */
public final class Layouts {
  private static final int MOST_NESTED = 3;
  private static final Set<String> SETS =
      Set.of("java.util.Set", "java.util.HashSet", "java.util.LinkedHashSet", "java.util.EnumSet");
  private static final Set<String> MAPS =
      Set.of("java.util.Map", "java.util.HashMap", "java.util.LinkedHashMap", "java.util.EnumMap");

  /** A field or a choice, and the way down from it to one part of its values. */
  public record Place(Object root, List<String> path) {
    public static Place of(Object root) {
      return new Place(root, List.of());
    }

    public Place at(String step) {
      return new Place(root, Stream.concat(path.stream(), Stream.of(step)).toList());
    }

    public Place at(Type.Variant variant, Type.Component component) {
      return variant.form() == Type.Form.PLAIN
          ? this
          : at(variant.className() + "." + component.name());
    }
  }

  private final Program program;
  private final PackageElement home;
  private final Set<Place> nullable = new HashSet<>();
  private final Map<Element, Integer> lengths = new HashMap<>();
  private final Map<String, TypeElement> classes = new HashMap<>();

  public Layouts(Program program, TypeElement model) {
    this.program = program;
    this.home = program.elements.getPackageOf(model);
  }

  /** How much has been learned. */
  public int lessons() {
    return nullable.size() + lengths.size();
  }

  public void noteNull(Place place) {
    nullable.add(place);
  }

  /** Whether an array field has this length, which is so if it is the first to be noted. */
  public boolean noteLength(Element field, int length) {
    return lengths.computeIfAbsent(field, key -> length) == length;
  }

  /** The class behind a name in a type that was made here. */
  public TypeElement classNamed(String binaryName) {
    return requireNonNull(classes.get(binaryName), binaryName);
  }

  public Type ofField(VariableElement field, TypeMirror type) {
    Place place = Place.of(field);
    if (type instanceof ArrayType array) {
      return new Type.ArrayOf(
          ofValue(array.getComponentType(), place.at("item")), lengths.getOrDefault(field, 0));
    }
    String name =
        Program.classOf(type).map(found -> found.getQualifiedName().toString()).orElse("");
    if (SETS.contains(name)) {
      return new Type.SetOf(ofValue(argument(type, 0), place.at("key")));
    }
    if (MAPS.contains(name)) {
      return new Type.MapOf(
          ofValue(argument(type, 0), place.at("key")),
          ofValue(argument(type, 1), place.at("value")));
    }
    if (Program.unboxed(type) != type.getKind()) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "A field of type "
              + type
              + " is not modelled. Use "
              + Program.unboxed(type).name().toLowerCase(Locale.ROOT)
              + ", or an Optional if there may be no value.");
    }
    return ofValue(type, place);
  }

  public Type ofValue(TypeMirror type, Place place) {
    return ofValue(type, place, List.of());
  }

  private Type ofValue(TypeMirror type, Place place, List<TypeElement> around) {
    if (type instanceof IntersectionType both) {
      return ofValue(
          both.getBounds().stream()
              .filter(bound -> Program.classOf(bound).flatMap(program::declaration).isPresent())
              .findFirst()
              .orElseThrow(() -> noValue(type)),
          place,
          around);
    }
    TypeKind kind = Program.unboxed(type);
    if (kind == TypeKind.BOOLEAN || kind == TypeKind.INT || kind == TypeKind.LONG) {
      return plain(
          kind == TypeKind.BOOLEAN ? new Type.Bool() : new Type.Int(kind == TypeKind.LONG), place);
    }
    TypeElement element = Program.classOf(type).orElseThrow(() -> noValue(type));
    if (element.getKind() == ElementKind.ENUM) {
      return plain(enumeration(element), place);
    }
    if (Program.isNamed(element, Optional.class)) {
      return union(
          List.of(
              new Type.Variant(Type.Form.EMPTY, List.of()),
              new Type.Variant(
                  Type.Form.PRESENT,
                  List.of(
                      new Type.Component(
                          "value", ofValue(argument(type, 0), place.at(".value"), around))))),
          place);
    }
    List<TypeElement> records = recordsOf(element);
    if (!records.isEmpty()) {
      return union(
          records.stream()
              .map(record -> variant(asSubtypeOf((DeclaredType) type, record), place, around))
              .toList(),
          place);
    }
    if (program.declaration(element).isEmpty()) {
      throw noValue(type);
    }
    if (element.getPermittedSubclasses().stream()
        .map(subtype -> Program.classOf(subtype).orElseThrow())
        .anyMatch(
            subtype ->
                subtype.getKind() == ElementKind.ENUM || subtype.getKind() == ElementKind.RECORD)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "A sealed interface in the state permits only records, or only processes. Wrap each of"
              + " the others that "
              + element.getSimpleName()
              + " permits in a record.");
    }
    return reference(element, nullable.contains(place));
  }

  public Type.Reference reference(TypeElement type, boolean isNullable) {
    return new Type.Reference(nameOf(type), isNullable);
  }

  private Type enumeration(TypeElement type) {
    List<String> constants = Program.constants(type).stream().map(Program::name).toList();
    if (constants.isEmpty()) {
      throw new Refusal(
          Tag.NULL, "This enum has no constant, so the field could only be null. Add one.");
    }
    return new Type.Enumeration(
        nameOf(type),
        constants,
        program.isVisible(type, home) ? type.getQualifiedName().toString() : "");
  }

  private Type plain(Type type, Place place) {
    return nullable.contains(place)
        ? union(
            List.of(new Type.Variant(Type.Form.PLAIN, List.of(new Type.Component("value", type)))),
            place)
        : type;
  }

  private Type union(List<Type.Variant> variants, Place place) {
    return new Type.Union(
        nullable.contains(place)
            ? Stream.concat(variants.stream(), Stream.of(Type.Variant.NULL)).toList()
            : variants);
  }

  /**
   * A record, or those that a sealed interface permits if it permits nothing else; and else none.
   */
  private static List<TypeElement> recordsOf(TypeElement type) {
    if (type.getKind() == ElementKind.RECORD) {
      return List.of(type);
    }
    List<List<TypeElement>> permitted =
        type.getPermittedSubclasses().stream()
            .map(subtype -> recordsOf(Program.classOf(subtype).orElseThrow()))
            .toList();
    return !type.getKind().isInterface() || permitted.stream().anyMatch(List::isEmpty)
        ? List.of()
        : permitted.stream().flatMap(List::stream).distinct().toList();
  }

  /** A record with the type arguments that it has as a value of a type, where that decides them. */
  private DeclaredType asSubtypeOf(DeclaredType type, TypeElement record) {
    List<? extends TypeMirror> passed = argumentsFor(type.asElement(), record.asType());
    return record.equals(type.asElement())
        ? type
        : program.types.getDeclaredType(
            record,
            record.getTypeParameters().stream()
                .map(Element::asType)
                .map(
                    variable ->
                        IntStream.range(0, passed.size())
                            .filter(i -> program.types.isSameType(passed.get(i), variable))
                            .mapToObj(i -> argument(type, i))
                            .findFirst()
                            .orElse(variable))
                .toArray(TypeMirror[]::new));
  }

  /** The type arguments that a type gives to one of its supertypes. */
  private List<? extends TypeMirror> argumentsFor(Element supertype, TypeMirror type) {
    DeclaredType declared = (DeclaredType) type;
    return declared.asElement().equals(supertype)
        ? declared.getTypeArguments()
        : program.types.directSupertypes(type).stream()
            .map(parent -> argumentsFor(supertype, parent))
            .filter(arguments -> !arguments.isEmpty())
            .findFirst()
            .orElse(List.of());
  }

  private Type.Variant variant(DeclaredType type, Place place, List<TypeElement> around) {
    TypeElement record = (TypeElement) type.asElement();
    // A generic one may be nested in itself a few times, by its arguments.
    if (Collections.frequency(around, record)
        > (record.getTypeParameters().isEmpty() ? 0 : MOST_NESTED)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "The record "
              + record.getSimpleName()
              + " contains itself, so its values have no bound on their size. Keep the parts in a"
              + " set, or a number for how many there are.");
    }
    if (program.declaration(record).isEmpty()) {
      throw program.noSource(record);
    }
    program.dispatch.requirePlainEquality(record);
    List<TypeElement> inside = Stream.concat(around.stream(), Stream.of(record)).toList();
    String name = nameOf(record);
    return new Type.Variant(
        Type.Form.RECORD,
        name,
        Program.name(record),
        Program.components(record).stream()
            .map(
                component ->
                    new Type.Component(
                        Program.name(component),
                        ofValue(
                            program.types.asMemberOf(type, component),
                            place.at(name + "." + component.getSimpleName()),
                            inside)))
            .toList(),
        asWritten(type).toString(),
        isPlain(type));
  }

  /** A type argument that nothing decides has no name in the protocol, so it is a wildcard. */
  private DeclaredType asWritten(DeclaredType record) {
    return program.types.getDeclaredType(
        (TypeElement) record.asElement(),
        record.getTypeArguments().stream()
            .map(
                argument -> isOpen(argument) ? program.types.getWildcardType(null, null) : argument)
            .toArray(TypeMirror[]::new));
  }

  private static boolean isOpen(TypeMirror argument) {
    return argument.getKind() == TypeKind.TYPEVAR || argument.getKind() == TypeKind.WILDCARD;
  }

  private boolean isPlain(DeclaredType record) {
    return record.getTypeArguments().stream().noneMatch(Layouts::isOpen)
        && ElementFilter.constructorsIn(record.asElement().getEnclosedElements()).stream()
            .allMatch(
                constructor -> program.elements.getOrigin(constructor) == Elements.Origin.MANDATED)
        && Program.components((TypeElement) record.asElement()).stream()
            .map(component -> program.types.asMemberOf(record, component))
            .allMatch(type -> Program.unboxed(type) == type.getKind());
  }

  private String nameOf(TypeElement type) {
    classes.put(program.binaryName(type), type);
    return program.binaryName(type);
  }

  private static TypeMirror argument(TypeMirror type, int index) {
    List<? extends TypeMirror> arguments = ((DeclaredType) type).getTypeArguments();
    if (arguments.isEmpty()) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "A raw " + type + " may hold anything. Give it its type arguments.");
    }
    return arguments.get(index);
  }

  private static Refusal noValue(TypeMirror type) {
    String name =
        Program.classOf(type).map(found -> found.getQualifiedName().toString()).orElse("");
    return new Refusal(
        Tag.UNSUPPORTED_TYPE,
        "State of type "
            + type
            + " is not modelled"
            + (type.getKind() == TypeKind.ARRAY || SETS.contains(name) || MAPS.contains(name)
                ? " inside another value. Give it a field of its own, or use a set of records with"
                    + " one entry each."
                : ". " + Rewrite.forType(name)));
  }
}
