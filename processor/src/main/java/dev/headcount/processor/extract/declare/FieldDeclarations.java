package dev.headcount.processor.extract.declare;

import static java.util.Objects.requireNonNull;

import dev.headcount.EnumArray;
import dev.headcount.IntArray;
import dev.headcount.Parameter;
import dev.headcount.Shared;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Errors;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import java.lang.annotation.Annotation;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/**
 * Checks the fields of a protocol or a process class, inherited ones included, and describes those
 * that are state.
 */
public final class FieldDeclarations {
  static final Map<Field.Kind, Class<? extends Annotation>> ANNOTATIONS =
      new TreeMap<>(
          Map.of(
              Field.Kind.ENUM_ARRAY,
              EnumArray.class,
              Field.Kind.INT_ARRAY,
              IntArray.class,
              Field.Kind.SHARED,
              Shared.class,
              Field.Kind.PARAMETER,
              Parameter.class));

  private final Program program;
  private final Errors errors;

  public FieldDeclarations(Program program, Errors errors) {
    this.program = program;
    this.errors = errors;
  }

  public static boolean isAnnotated(VariableElement field) {
    return !kinds(field).isEmpty();
  }

  private static List<Field.Kind> kinds(VariableElement field) {
    return ANNOTATIONS.entrySet().stream()
        .filter(entry -> field.getAnnotation(entry.getValue()) != null)
        .map(Map.Entry::getKey)
        .toList();
  }

  public static List<VariableElement> instanceFields(TypeElement type) {
    return Program.lineage(type).stream()
        .flatMap(owner -> ElementFilter.fieldsIn(owner.getEnclosedElements()).stream())
        .filter(field -> !Program.isStatic(field))
        .toList();
  }

  public Map<VariableElement, Field> ofProtocol(TypeElement type) {
    return describe(type, false);
  }

  public Map<VariableElement, Field> ofProcess(TypeElement type) {
    return describe(type, true);
  }

  private Map<VariableElement, Field> describe(TypeElement type, boolean isProcess) {
    Map<VariableElement, Field> fields = new LinkedHashMap<>();
    Set<String> names = new HashSet<>();
    List<TypeElement> lineage = Program.lineage(type);
    for (int i = 0; i < lineage.size(); i++) {
      TypeElement owner = lineage.get(i);
      if (program.declaration(owner).isEmpty()) {
        if (program.declaration(lineage.get(i + 1)).isPresent()) {
          errors.add(
              lineage.get(i + 1),
              Tag.NO_SOURCE,
              "The source of the superclass "
                  + owner
                  + " is not part of this compilation. Put both classes in one source folder, or"
                  + " copy what is needed.");
        }
        continue;
      }
      for (VariableElement field : ElementFilter.fieldsIn(owner.getEnclosedElements())) {
        try {
          // A field that hides an inherited one is another variable, so it gets another name.
          check(field, isProcess)
              .ifPresent(
                  kind ->
                      fields.put(
                          field,
                          field(
                              field,
                              kind,
                              names.add(Program.name(field))
                                  ? Program.name(field)
                                  : program.binaryName(owner) + "." + field)));
        } catch (Refusal refusal) {
          errors.add(field, refusal.tag, requireNonNull(refusal.getMessage()));
        }
      }
    }
    return fields;
  }

  private static Optional<Field.Kind> check(VariableElement field, boolean isProcess) {
    List<Field.Kind> kinds = kinds(field);
    TypeKind type = field.asType().getKind();
    boolean isFinite = type == TypeKind.BOOLEAN || Program.enumOf(field.asType()).isPresent();
    if (kinds.isEmpty()) {
      if (!field.getModifiers().contains(Modifier.FINAL)) {
        throw new Refusal(
            Tag.UNANNOTATED_FIELD,
            field
                + " can change, so it is state, and state needs an annotation. Make it final, or "
                + (Program.isStatic(field) ? "an instance field marked " : "mark it ")
                + (!isProcess
                    ? "@Shared or @Parameter."
                    : isFinite ? "@EnumArray." : "@IntArray."));
      }
      return Optional.empty();
    }
    Field.Kind kind = kinds.get(0);
    String annotation = "@" + requireNonNull(ANNOTATIONS.get(kind)).getSimpleName();
    if (kinds.size() > 1) {
      throw new Refusal(
          Tag.DECLARATION, "A field takes one of Headcount's annotations. Remove the others.");
    }
    if (Program.isStatic(field)) {
      throw new Refusal(
          Tag.DECLARATION,
          "A " + annotation + " field belongs to one run of the model. Remove static.");
    }
    if (isProcess != (kind == Field.Kind.ENUM_ARRAY || kind == Field.Kind.INT_ARRAY)) {
      throw new Refusal(
          Tag.DECLARATION,
          annotation
              + " belongs on a field of "
              + (isProcess
                  ? "the protocol. In a process, use @EnumArray or @IntArray."
                  : "a @Process class. In the protocol, use @Shared."));
    }
    if (!isFinite && type != TypeKind.INT) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "State of type "
              + field.asType()
              + " is not modelled. Use int, boolean or an enum; for a set of processes or a leader,"
              + " give each process a boolean.");
    }
    if (Program.enumOf(field.asType())
        .filter(found -> Program.constants(found).isEmpty())
        .isPresent()) {
      throw new Refusal(
          Tag.NULL, "This enum has no constant, so the field could only be null. Add one.");
    }
    if (kind != Field.Kind.SHARED && isFinite != (kind == Field.Kind.ENUM_ARRAY)) {
      throw new Refusal(
          Tag.DECLARATION,
          annotation
              + " does not fit the type "
              + field.asType()
              + ". "
              + (isProcess
                  ? (isFinite ? "Use @EnumArray." : "Use @IntArray.")
                  : "Use int, or a final @Shared field that chooses its value."));
    }
    return Optional.of(kind);
  }

  private Field field(VariableElement field, Field.Kind kind, String name) {
    Parameter parameter = field.getAnnotation(Parameter.class);
    Term variable =
        parameter != null
            ? Term.variable(name, parameter.min(), Term.NO_MAX)
            : variableOf(field.asType(), name);
    String enumType =
        Program.enumOf(field.asType())
            .filter(type -> isVisible(type, program.elements.getPackageOf(errors.model())))
            .map(type -> type.getQualifiedName().toString())
            .orElse("");
    return new Field(variable, kind, program.site(field), enumType, constantsOf(field.asType()));
  }

  /** Whether generated code in a package can name a class. */
  public boolean isVisible(TypeElement type, PackageElement from) {
    for (Element outer = type; outer instanceof TypeElement; outer = outer.getEnclosingElement()) {
      if (outer.getModifiers().contains(Modifier.PRIVATE)
          || !(outer.getModifiers().contains(Modifier.PUBLIC)
              || program.elements.getPackageOf(outer).equals(from))) {
        return false;
      }
    }
    return true;
  }

  /** A variable for a value of type int, boolean or enum. */
  public static Term variableOf(TypeMirror type, String name) {
    return type.getKind() == TypeKind.BOOLEAN
        ? Term.flag(name)
        : type.getKind() == TypeKind.INT
            ? Term.variable(name)
            : Term.variable(name, 0, constantsOf(type).size() - 1L);
  }

  public static List<String> constantsOf(TypeMirror type) {
    return Program.enumOf(type)
        .map(found -> Program.constants(found).stream().map(Program::name).toList())
        .orElse(List.of());
  }
}
