package dev.headcount.processor.extract;

import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.Trees;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.processor.diagnostic.Tag;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;

/** Reads the models of one round of annotation processing. */
public final class Extractor {
  /** What came of reading a model. */
  public sealed interface Result {}

  /** It was understood. */
  public record Read(Specification spec) implements Result {}

  /** It was refused, and the errors are printed. */
  public record Refused() implements Result {}

  /**
   * It has plain Java errors, or mentions a class that a later round may generate. Nothing was
   * printed.
   */
  public record Unresolved() implements Result {}

  private final Program program;
  private final JavacTask task;
  private final Set<Errors.Place> printed = new HashSet<>();
  private final Set<TypeElement> protocols = new HashSet<>();
  private final Set<TypeElement> processes = new HashSet<>();
  private boolean allRead = true;
  private boolean groupsAreKnown = true;

  private Extractor(ProcessingEnvironment javac) {
    this.program =
        new Program(Trees.instance(javac), javac.getElementUtils(), javac.getTypeUtils());
    this.task = JavacTask.instance(javac);
  }

  /** An extractor, unless the compiler does not give its syntax trees. */
  public static Optional<Extractor> of(ProcessingEnvironment environment) {
    return unwrap(environment, 3).map(Extractor::new);
  }

  /**
   * IntelliJ wraps javac's environment in a proxy and Gradle in a decorator. Both keep the original
   * in a field.
   */
  private static Optional<ProcessingEnvironment> unwrap(Object wrapper, int depth) {
    if (wrapper instanceof ProcessingEnvironment environment
        && wrapper.getClass().getName().startsWith("com.sun.tools.javac.")) {
      return Optional.of(environment);
    }
    Object holder =
        Proxy.isProxyClass(wrapper.getClass()) ? Proxy.getInvocationHandler(wrapper) : wrapper;
    return Stream.<Class<?>>iterate(
            holder.getClass(), type -> type != null && depth > 0, Class::getSuperclass)
        .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
        .filter(
            field ->
                !java.lang.reflect.Modifier.isStatic(field.getModifiers())
                    && field.trySetAccessible())
        .map(
            field -> {
              try {
                return field.get(holder);
              } catch (IllegalAccessException e) {
                throw new IllegalStateException(e);
              }
            })
        .filter(ProcessingEnvironment.class::isInstance)
        .flatMap(inner -> unwrap(inner, depth - 1).stream())
        .findFirst();
  }

  /**
   * Reports each {@code @Process} that does not name Headcount's annotation, and tells whether
   * there is one.
   */
  public boolean refuseWrongImports(Collection<TypeElement> classes) {
    for (TypeElement type : classes) {
      Errors errors = new Errors(program, type);
      Misplacements.wrongProcessAnnotation(program, type)
          .ifPresent(
              annotation ->
                  errors.add(
                      annotation,
                      Tag.PROCESS_IMPORT,
                      "Process clashes with java.lang.Process unless it is imported by name. Add:"
                          + " import dev.headcount.Process;"));
      allRead &= errors.isEmpty();
      errors.print(printed);
    }
    return !allRead;
  }

  public Result read(TypeElement type) {
    Errors errors = new Errors(program, type);
    Result result;
    try {
      protocols.addAll(Program.supertypes(type));
      ModelReader reader = new ModelReader(program, errors, type);
      Specification spec = reader.read();
      reader.processClasses().forEach(process -> processes.addAll(Program.supertypes(process)));
      result = errors.isEmpty() ? new Read(spec) : new Refused();
      groupsAreKnown &= spec.roles().size() == reader.groups();
    } catch (Refusal.Abandoned e) {
      result = new Refused();
      groupsAreKnown = false;
    } catch (Refusal.BrokenJava e) {
      allRead = false;
      return new Unresolved();
    }
    errors.print(printed);
    return result;
  }

  /** After all models have been read: reports the annotations that none of them reads. */
  public void refuseMisplaced(Collection<TypeElement> classes) {
    for (TypeElement type : allRead ? classes : List.<TypeElement>of()) {
      Errors errors = new Errors(program, type);
      new Misplacements(errors, protocols, processes).check(type, groupsAreKnown);
      errors.print(printed);
    }
  }

  /**
   * For a model that stayed unresolved. javac should report its error; if it gets as far as writing
   * classes, this does, so that no model is skipped in silence.
   */
  public void failUnlessJavacDoes(TypeElement type) {
    String message =
        Tag.INTERNAL.message(
            "javac accepts "
                + type.getQualifiedName()
                + ", but Headcount could not resolve it, so nothing about it is checked. Please"
                + " report this.");
    task.addTaskListener(
        new TaskListener() {
          @Override
          public void started(TaskEvent event) {
            if (event.getKind() == TaskEvent.Kind.GENERATE
                && event
                    .getTypeElement()
                    .getQualifiedName()
                    .contentEquals(type.getQualifiedName())) {
              program.trees.printMessage(
                  Diagnostic.Kind.ERROR,
                  message,
                  event.getCompilationUnit(),
                  event.getCompilationUnit());
            }
          }
        });
  }

  /** The method behind a transition. */
  public Optional<Element> methodOf(TypeElement model, Transition transition) {
    return Program.supertypes(model).stream()
        .flatMap(type -> ElementFilter.methodsIn(type.getEnclosedElements()).stream())
        .filter(
            method ->
                method.getSimpleName().contentEquals(transition.site().member())
                    && program.declaration(method).isPresent()
                    && program.site(method).equals(transition.site()))
        .map(Element.class::cast)
        .findFirst();
  }
}
