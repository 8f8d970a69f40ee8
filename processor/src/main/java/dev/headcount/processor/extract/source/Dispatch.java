package dev.headcount.processor.extract.source;

import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.headcount.processor.diagnostic.Tag;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Which member a name or a call means: inheritance, overriding, and the methods of lambdas. */
public final class Dispatch {
  private final Program program;
  private final Map<List<Element>, ExecutableElement> implementations = new HashMap<>();
  private final Map<Tree, ExecutableType> descriptors = new HashMap<>();

  Dispatch(Program program) {
    this.program = program;
  }

  /** The method that the JVM runs for a virtual call on an object of this class. */
  public ExecutableElement implementation(ExecutableElement method, TypeElement type) {
    if (method.getModifiers().contains(Modifier.PRIVATE)
        || Program.isStatic(method)
        || Program.owner(method).equals(type)) {
      return method;
    }
    return implementations.computeIfAbsent(
        List.of(method, type),
        key -> {
          // Interfaces come first, since any method of a class wins over them. A later candidate is
          // more specific.
          List<TypeElement> order = new ArrayList<>(Program.supertypes(type));
          order.sort(Comparator.comparing(candidate -> !candidate.getKind().isInterface()));
          List<ExecutableElement> chain = new ArrayList<>(List.of(method));
          for (TypeElement candidate : order) {
            for (ExecutableElement other :
                ElementFilter.methodsIn(candidate.getEnclosedElements())) {
              if (other.getSimpleName().equals(method.getSimpleName())
                  && chain.stream()
                      .anyMatch(
                          known ->
                              program.elements.overrides(other, known, candidate)
                                  || program.elements.overrides(other, known, type)
                                  || overridesInPackage(other, known))) {
                chain.add(other);
              }
            }
          }
          return chain.get(chain.size() - 1);
        });
  }

  /**
   * On the JVM a package-private method is overridden in its package, even through a class of
   * another.
   */
  private boolean overridesInPackage(ExecutableElement lower, ExecutableElement upper) {
    Function<ExecutableElement, List<String>> erased =
        method ->
            Stream.concat(
                    Stream.of(method.getReturnType()),
                    method.getParameters().stream().map(Element::asType))
                .map(type -> program.types.erasure(type).toString())
                .toList();
    return Stream.of(lower, upper)
            .noneMatch(
                method ->
                    Program.isStatic(method)
                        || method.getModifiers().contains(Modifier.PRIVATE)
                        || Program.owner(method).getKind().isInterface())
        && !Program.owner(lower).equals(Program.owner(upper))
        && program.isSubclass(Program.owner(lower), Program.owner(upper))
        && program.elements.getPackageOf(lower).equals(program.elements.getPackageOf(upper))
        && erased.apply(lower).equals(erased.apply(upper));
  }

  /**
   * Whether a class declares or inherits a member, which is how Java picks among nested classes.
   */
  public boolean hasMember(TypeElement type, Element member) {
    if (type.equals(Program.owner(member))) {
      return true;
    }
    Set<Modifier> access = member.getModifiers();
    boolean isInherited =
        access.contains(Modifier.PUBLIC)
            || access.contains(Modifier.PROTECTED)
            || (!access.contains(Modifier.PRIVATE)
                && program
                    .elements
                    .getPackageOf(type)
                    .equals(program.elements.getPackageOf(member)));
    boolean isHidden =
        member.getKind().isField()
            && ElementFilter.fieldsIn(type.getEnclosedElements()).stream()
                .anyMatch(field -> field.getSimpleName().equals(member.getSimpleName()));
    return isInherited
        && !isHidden
        && (Program.isNamed(Program.owner(member), Object.class)
            || Stream.concat(Stream.of(type.getSuperclass()), type.getInterfaces().stream())
                .flatMap(parent -> Program.classOf(parent).stream())
                .anyMatch(parent -> hasMember(parent, member)));
  }

  /** Whether an interface's method is one that a lambda inherits from {@code Object}. */
  public static boolean isOfObject(ExecutableElement method) {
    return method.getParameters().isEmpty()
        ? Set.of("hashCode", "toString").contains(Program.name(method))
        : Program.name(method).equals("equals")
            && method.getParameters().size() == 1
            && Program.classOf(method.getParameters().get(0).asType())
                .filter(type -> Program.isNamed(type, Object.class))
                .isPresent();
  }

  /**
   * The interface that a lambda or a method reference implements, apart from those without methods.
   */
  public DeclaredType functionalType(TreePath function) {
    TypeMirror type = program.type(function);
    List<? extends TypeMirror> candidates =
        type instanceof IntersectionType all
            ? all.getBounds().stream()
                .filter(
                    bound ->
                        Program.classOf(bound)
                            .filter(
                                found ->
                                    found.getKind().isInterface()
                                        && methodsOf(found).findAny().isPresent())
                            .isPresent())
                .toList()
            : List.of(type);
    if (candidates.size() != 1 || !(candidates.get(0) instanceof DeclaredType only)) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "A lambda that implements several interfaces is not read. Declare one that extends them"
              + " all.");
    }
    return only;
  }

  /** The signature that a lambda or a method reference is called by. */
  public ExecutableType descriptor(TreePath function) {
    return descriptors.computeIfAbsent(
        function.getLeaf(),
        key -> {
          DeclaredType type = functionalType(function);
          TypeElement declared = (TypeElement) type.asElement();
          return (ExecutableType)
              program.types.asMemberOf(
                  type,
                  methodsOf(declared)
                      .map(method -> implementation(method, declared))
                      .filter(
                          method ->
                              method.getModifiers().contains(Modifier.ABSTRACT)
                                  && !isOfObject(method))
                      .findFirst()
                      .orElseThrow(Refusal.BrokenJava::new));
        });
  }

  private static Stream<ExecutableElement> methodsOf(TypeElement type) {
    return Program.supertypes(type).stream()
        .flatMap(owner -> ElementFilter.methodsIn(owner.getEnclosedElements()).stream());
  }

  /** Refuses a class that sets and records would compare by methods of its own. */
  public void requirePlainEquality(TypeElement type) {
    if (methodsOf(type)
        .anyMatch(
            method ->
                isOfObject(method)
                    && !Program.name(method).equals("toString")
                    && !method.getModifiers().contains(Modifier.ABSTRACT)
                    && program.declaration(method).isPresent())) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          type.getSimpleName()
              + " has an equals or a hashCode of its own, which sets, maps and records would use."
              + " Remove them.");
    }
  }
}
