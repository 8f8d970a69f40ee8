package dev.headcount.processor.extract.declare;

import com.sun.source.tree.ClassTree;
import com.sun.source.util.TreePath;
import dev.headcount.Fair;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.javac.UserCompilation;
import dev.headcount.processor.extract.source.Program;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/**
 * Finds annotations that no model reads. Left alone, they would let a build pass with something
 * unchecked. It needs no method bodies, so it works on the user's own classes.
 */
public final class Misplacements {
  private final UserCompilation user;
  private final Set<String> protocols;
  private final Set<String> processes;

  /** The sets name the classes of all models and of all their groups, with their supertypes. */
  public Misplacements(UserCompilation user, Set<String> protocols, Set<String> processes) {
    this.user = user;
    this.protocols = protocols;
    this.processes = processes;
  }

  /** A {@code @Process} on a class that names {@code java.lang.Process}, or is ambiguous. */
  public static Optional<TreePath> wrongProcessAnnotation(UserCompilation user, TypeElement type) {
    if (type.getAnnotation(Process.class) != null) {
      return Optional.empty();
    }
    return user.declaration(type).stream()
        .flatMap(
            declaration ->
                ((ClassTree) declaration.getLeaf())
                    .getModifiers().getAnnotations().stream()
                        .filter(tree -> tree.getAnnotationType().toString().equals("Process"))
                        .map(tree -> Program.child(declaration, tree)))
        .filter(path -> user.typeOf(path).filter(Misplacements::isAnnotation).isEmpty())
        .findFirst();
  }

  private static boolean isAnnotation(TypeMirror type) {
    return type.getKind() == TypeKind.DECLARED
        && ((DeclaredType) type).asElement().getKind() == ElementKind.ANNOTATION_TYPE;
  }

  /** A record's implicit accessor has its component's annotations, but no tree. */
  private void refuse(Element element, Tag tag, String message) {
    user.error(
        user.declaration(element).or(() -> user.declaration(Program.owner(element))).orElseThrow(),
        tag.message(message));
  }

  /**
   * Checks a class. If some model was refused, its groups may be missing from the sets, so nothing
   * is said of unused processes.
   */
  public void check(TypeElement type, boolean groupsAreKnown) {
    String name = type.getQualifiedName().toString();
    boolean mayBeBase =
        type.getModifiers().contains(Modifier.ABSTRACT) && type.getKind() != ElementKind.ENUM;
    boolean isProcess = type.getAnnotation(Process.class) != null;
    if (isProcess
        && (type.getKind() != ElementKind.CLASS || type.getAnnotation(Protocol.class) != null)) {
      refuse(
          type,
          Tag.DECLARATION,
          "@Process belongs on a plain class of its own. Declare one inside the protocol.");
    } else if (isProcess && groupsAreKnown && !mayBeBase && !processes.contains(name)) {
      refuse(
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
                  .anyMatch(kind -> member.getAnnotation(kind.annotation) != null)
              || member.getAnnotation(Fair.class) != null;
      if (isRole
          && !protocols.contains(name)
          && (isProcess || processes.contains(name) || !mayBeBase)) {
        refuse(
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
          && !protocols.contains(name)
          && !processes.contains(name)) {
        refuse(
            member,
            Tag.DECLARATION,
            "No model has this field. Annotate its class with @Protocol, or with @Process and give"
                + " it a group.");
      }
    }
  }
}
