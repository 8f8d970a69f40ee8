package dev.headcount.processor.extract.declare;

import dev.headcount.Fair;
import dev.headcount.Initial;
import dev.headcount.Invariant;
import dev.headcount.Liveness;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Errors;
import dev.headcount.processor.extract.source.Program;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;

/**
 * Finds the annotated methods of a protocol, each as the method that overrides it last, and checks
 * their signatures.
 */
public final class MethodDeclarations {
  /** What an annotation makes of a method. */
  public enum Kind {
    INITIAL(Initial.class, TypeKind.BOOLEAN),
    SET_UP(Initial.class, TypeKind.VOID),
    TRANSITION(dev.headcount.Transition.class, TypeKind.VOID),
    COUNTER(dev.headcount.Counter.class, TypeKind.INT),
    SAFETY(Safety.class, TypeKind.BOOLEAN),
    INVARIANT(Invariant.class, TypeKind.BOOLEAN),
    REACHABLE(Reachable.class, TypeKind.BOOLEAN),
    LIVENESS(Liveness.class, TypeKind.BOOLEAN);

    final Class<? extends Annotation> annotation;
    final TypeKind result;

    Kind(Class<? extends Annotation> annotation, TypeKind result) {
      this.annotation = annotation;
      this.result = result;
    }

    /** An {@code @Initial} is of one kind or the other by what it returns. */
    boolean marks(ExecutableElement method) {
      return method.getAnnotation(annotation) != null
          && (annotation != Initial.class
              || (this == SET_UP) == (method.getReturnType().getKind() == TypeKind.VOID));
    }

    String label() {
      return "@" + annotation.getSimpleName();
    }
  }

  /** All annotated methods, in the order of their first declarations. */
  public final Map<ExecutableElement, Kind> all = new LinkedHashMap<>();

  private final Map<String, List<ExecutableElement>> transitions = new HashMap<>();
  private final Map<ExecutableElement, ExecutableElement> fairAt = new LinkedHashMap<>();
  private final Errors errors;
  private final Set<ExecutableElement> refused = new HashSet<>();

  public MethodDeclarations(Program program, Errors errors, TypeElement protocol) {
    this.errors = errors;
    for (TypeElement owner : Program.supertypes(protocol)) {
      for (ExecutableElement method : ElementFilter.methodsIn(owner.getEnclosedElements())) {
        if (method.getAnnotation(Fair.class) != null) {
          fairAt.merge(
              program.dispatch.implementation(method, protocol),
              method,
              MethodDeclarations::overriding);
        }
        for (Kind kind : Kind.values()) {
          if (kind.marks(method)) {
            ExecutableElement actual = program.dispatch.implementation(method, protocol);
            if (program.declaration(actual).isPresent()) {
              add(actual, kind);
            } else {
              errors.add(
                  protocol,
                  Tag.NO_SOURCE,
                  "The source of "
                      + Program.owner(actual)
                      + " is not part of this compilation. Put both in one source folder, or copy"
                      + " what is needed.");
            }
          }
        }
      }
    }
    fairAt.forEach(
        (method, stated) -> {
          if (all.get(method) != Kind.TRANSITION && program.declaration(stated).isPresent()) {
            errors.add(
                stated,
                Tag.DECLARATION,
                "@Fair says when a transition must be taken, and "
                    + method.getSimpleName()
                    + " is none. "
                    + (all.containsKey(method)
                        ? "Move it to the transitions that the property needs."
                        : "Add @Transition, or move @Fair to the transition that calls it."));
          }
        });
  }

  private void add(ExecutableElement method, Kind kind) {
    Kind earlier = all.putIfAbsent(method, kind);
    if (earlier == null && kind == Kind.TRANSITION) {
      transitions.computeIfAbsent(Program.name(method), name -> new ArrayList<>()).add(method);
    }
    if (earlier != null && earlier != kind) {
      refuse(
          method,
          method.getSimpleName()
              + " is both "
              + earlier.label()
              + " and "
              + kind.label()
              + ", and an override keeps its role. Keep one annotation.");
    } else if (Program.isStatic(method)) {
      refuse(method, "A " + kind.label() + " method works on the model's state. Remove static.");
    } else if (method.getReturnType().getKind() != kind.result
        || (kind.result != TypeKind.VOID && !method.getParameters().isEmpty())) {
      refuse(
          method,
          "A "
              + kind.label()
              + " method is declared as "
              + kind.result.name().toLowerCase(Locale.ROOT)
              + " "
              + method.getSimpleName()
              + (kind == Kind.TRANSITION ? "(...)." : "(). Move parameters into a helper."));
    } else if (earlier == null
        && kind == Kind.SET_UP
        && Collections.frequency(all.values(), kind) > 1) {
      refuse(
          method,
          "A protocol has at most one void @Initial, since their order would matter. Call this one"
              + " from the other.");
    } else if (earlier == null
        && kind != Kind.TRANSITION
        && all.entrySet().stream()
            .anyMatch(
                other ->
                    other.getValue() != Kind.TRANSITION
                        && other.getKey() != method
                        && other.getKey().getSimpleName().equals(method.getSimpleName()))) {
      refuse(
          method,
          "A superclass has an annotated method named "
              + method.getSimpleName()
              + " that this one does not override. Rename one of them.");
    }
  }

  /**
   * Of two declarations of one method. Supertypes come first, but a class wins over an interface.
   */
  private static ExecutableElement overriding(ExecutableElement earlier, ExecutableElement later) {
    return Program.owner(later).getKind().isInterface()
            && !Program.owner(earlier).getKind().isInterface()
        ? earlier
        : later;
  }

  /** What the last declaration of a transition that speaks of fairness says. */
  public Optional<Fair> fairness(ExecutableElement method) {
    return Optional.ofNullable(fairAt.get(method)).map(stated -> stated.getAnnotation(Fair.class));
  }

  private void refuse(ExecutableElement method, String message) {
    refused.add(method);
    errors.add(method, Tag.DECLARATION, message);
  }

  /** A transition's name, with as much of its signature as tells it from the others. */
  public String transitionName(ExecutableElement method) {
    List<ExecutableElement> namesakes =
        transitions.getOrDefault(Program.name(method), List.of()).stream()
            .filter(other -> other != method)
            .toList();
    boolean isHidden =
        namesakes.stream().anyMatch(other -> other.toString().equals(method.toString()));
    return isHidden
        ? Program.owner(method) + "." + method
        : namesakes.isEmpty() ? Program.name(method) : method.toString();
  }

  /** The well-formed methods of these kinds. */
  public List<ExecutableElement> of(Kind... kinds) {
    return all.entrySet().stream()
        .filter(
            entry -> List.of(kinds).contains(entry.getValue()) && !refused.contains(entry.getKey()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
