package dev.headcount.processor.extract;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.util.TreePath;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.processor.diagnostic.Tag;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;

/**
 * Finds annotations that no model reads. Left alone, they would let a build pass with something
 * unchecked.
 */
final class Misplacements {

  private final Errors errors;
  private final Set<TypeElement> protocols;
  private final Set<TypeElement> processes;

  /** The sets hold the classes of all models and of all their groups, with their supertypes. */
  Misplacements(Errors errors, Set<TypeElement> protocols, Set<TypeElement> processes) {

    this.errors = errors;
    this.protocols = protocols;
    this.processes = processes;
  }

  /** A {@code @Process} on a class that names {@code java.lang.Process}, or is ambiguous. */
  static Optional<TreePath> wrongProcessAnnotation(Program program, TypeElement type) {
    TreePath declaration =
        type.getAnnotation(Process.class) == null ? program.trees.getPath(type) : null;
    if (declaration == null) {
      return Optional.empty();
    }
    return ((ClassTree) declaration.getLeaf())
        .getModifiers().getAnnotations().stream()
            .filter(annotation -> annotation.getAnnotationType().toString().equals("Process"))
            .map(annotation -> Program.child(declaration, annotation))
            .filter(
                path -> {
                  Element named =
                      program.trees.getElement(
                          Program.child(
                              path, ((AnnotationTree) path.getLeaf()).getAnnotationType()));
                  return named == null || named.getKind() != ElementKind.ANNOTATION_TYPE;
                })
            .findFirst();
  }

  /**
   * Checks a class. If some model was refused, its groups may be missing from the sets, so nothing
   * is said of unused processes.
   */
  void check(TypeElement type, boolean groupsAreKnown) {
    boolean mayBeBase =
        type.getModifiers().contains(Modifier.ABSTRACT) && type.getKind() != ElementKind.ENUM;
    boolean isProcess = type.getAnnotation(Process.class) != null;
    if (isProcess
        && (type.getKind() != ElementKind.CLASS || type.getAnnotation(Protocol.class) != null)) {
      errors.add(
          type,
          Tag.DECLARATION,
          "@Process belongs on a plain class of its own. Declare one inside the protocol.");
    } else if (isProcess && groupsAreKnown && !mayBeBase && !processes.contains(type)) {
      errors.add(
          type,
          Tag.GROUP,
          type.getSimpleName()
              + " has no group. Add to the protocol: final Group<"
              + type.getSimpleName()
              + "> members = Group.of("
              + type.getSimpleName()
              + "::new);");
    }
    for (Element member : type.getEnclosedElements()) {
      boolean isRole =
          Arrays.stream(MethodDeclarations.Kind.values())
              .anyMatch(kind -> member.getAnnotation(kind.annotation) != null);
      if (isRole
          && !protocols.contains(type)
          && (isProcess || processes.contains(type) || !mayBeBase)) {
        errors.add(
            member,
            Tag.DECLARATION,
            "No model has this method, so it would never be checked. Move it into a @Protocol class"
                + (isProcess
                    ? "; a transition takes the process as a parameter."
                    : ", or annotate its class."));
      } else if (member instanceof VariableElement field
          && FieldDeclarations.isAnnotated(field)
          && groupsAreKnown
          && !mayBeBase
          && !isProcess
          && !protocols.contains(type)
          && !processes.contains(type)) {
        errors.add(
            member,
            Tag.DECLARATION,
            "No model has this field. Annotate its class with @Protocol, or with @Process and give"
                + " it a group.");
      }
    }
  }
}
