package dev.headcount.processor.extract.declare;

import static java.util.Objects.requireNonNull;

import dev.headcount.EnumArray;
import dev.headcount.IntArray;
import dev.headcount.Local;
import dev.headcount.Parameter;
import dev.headcount.Shared;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.StateFunction;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.spec.Limit;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Errors;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/**
 * Checks the fields of a protocol or a process class, inherited ones included, and describes those
 * that are state.
 */
public final class FieldDeclarations {
  private static final List<Class<? extends Annotation>> OF_PROCESS =
      List.of(Local.class, EnumArray.class, IntArray.class);
  private static final List<Class<? extends Annotation>> OF_PROTOCOL =
      List.of(Shared.class, Parameter.class);

  private final Program program;
  private final Errors errors;
  private final Layouts layouts;

  public FieldDeclarations(Program program, Errors errors, Layouts layouts) {
    this.program = program;
    this.errors = errors;
    this.layouts = layouts;
  }

  public static boolean isAnnotated(VariableElement field) {
    return !annotations(field).isEmpty();
  }

  private static List<Class<? extends Annotation>> annotations(VariableElement field) {
    return Stream.concat(OF_PROCESS.stream(), OF_PROTOCOL.stream())
        .filter(annotation -> field.getAnnotation(annotation) != null)
        .toList();
  }

  public static List<VariableElement> instanceFields(TypeElement type) {
    return Program.lineage(type).stream()
        .flatMap(owner -> ElementFilter.fieldsIn(owner.getEnclosedElements()).stream())
        .filter(field -> !Program.isStatic(field))
        .toList();
  }

  public Map<VariableElement, Location> ofProtocol(TypeElement type) {
    return describe(type, List.of());
  }

  /** The variable stands for the process in all of its functions. */
  public Map<VariableElement, Location> ofProcess(TypeElement type, Term process) {
    return describe(type, List.of(process));
  }

  private Map<VariableElement, Location> describe(TypeElement type, List<Term> process) {
    Map<VariableElement, Location> fields = new LinkedHashMap<>();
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
          if (isState(field, !process.isEmpty())) {
            TypeMirror actual =
                Program.isStatic(field)
                    ? field.asType()
                    : program.types.asMemberOf((DeclaredType) type.asType(), field);
            fields.put(
                field,
                location(
                    field,
                    layouts.ofField(field, actual),
                    names.add(Program.name(field))
                        ? Program.name(field)
                        : program.binaryName(owner) + "." + field,
                    process));
          }
        } catch (Refusal refusal) {
          errors.add(field, refusal.tag, requireNonNull(refusal.getMessage()));
        }
      }
    }
    return fields;
  }

  private static boolean isState(VariableElement field, boolean isOfProcess) {
    List<Class<? extends Annotation>> annotations = annotations(field);
    TypeKind type = field.asType().getKind();
    boolean isFinite = type == TypeKind.BOOLEAN || Program.enumOf(field.asType()).isPresent();
    if (annotations.isEmpty()) {
      if (!field.getModifiers().contains(Modifier.FINAL)) {
        throw new Refusal(
            Tag.UNANNOTATED_FIELD,
            field
                + " can change, so it is state, and state needs an annotation. Make it final, or "
                + (Program.isStatic(field) ? "an instance field marked " : "mark it ")
                + (isOfProcess ? "@Local." : "@Shared or @Parameter."));
      }
      return false;
    }
    Class<? extends Annotation> kind = annotations.get(0);
    String annotation = "@" + kind.getSimpleName();
    if (annotations.size() > 1) {
      throw new Refusal(
          Tag.DECLARATION, "A field takes one of Headcount's annotations. Remove the others.");
    }
    if (Program.isStatic(field)) {
      throw new Refusal(
          Tag.DECLARATION,
          "A " + annotation + " field belongs to one run of the model. Remove static.");
    }
    if (isOfProcess != OF_PROCESS.contains(kind)) {
      throw new Refusal(
          Tag.DECLARATION,
          annotation
              + " belongs on a field of "
              + (isOfProcess
                  ? "the protocol. In a process, use @Local."
                  : "a @Process class. In the protocol, use @Shared."));
    }
    boolean fits =
        kind == EnumArray.class
            ? isFinite
            : kind == Local.class
                || kind == Shared.class
                || type == TypeKind.INT
                || type == TypeKind.LONG;
    if (!fits) {
      throw new Refusal(
          Tag.DECLARATION,
          annotation
              + " does not fit the type "
              + field.asType()
              + ". "
              + (isOfProcess
                  ? "Write @Local."
                  : "Use int or long, or a final @Shared field that chooses its value."));
    }
    return true;
  }

  private Location location(VariableElement field, Type type, String name, List<Term> process) {
    Parameter parameter = field.getAnnotation(Parameter.class);
    List<Term> parameters = new ArrayList<>(process);
    List<Term> symbols = new ArrayList<>();
    if (type instanceof Type.SetOf set) {
      parameters.addAll(set.element().variables("element"));
      symbols.add(Term.flag(name));
    } else if (type instanceof Type.MapOf map) {
      parameters.addAll(map.key().variables("key"));
      symbols.add(Term.flag(name + ".containsKey"));
      symbols.addAll(map.value().variables(name, true));
    } else {
      symbols.addAll(
          parameter != null
              ? List.of(Term.variable(name, parameter.min(), Term.NO_MAX))
              : type.variables(name));
    }
    Limit.LEAVES.check(symbols.size() + parameters.size());
    Location.Kind kind =
        !process.isEmpty()
            ? Location.Kind.LOCAL
            : parameter != null ? Location.Kind.PARAMETER : Location.Kind.SHARED;
    return new Location(
        name,
        kind,
        program.site(field),
        type,
        symbols.stream()
            .map(symbol -> new StateFunction(symbol, List.copyOf(parameters)))
            .toList());
  }
}
