package dev.headcount.processor.extract.javac;

import com.sun.source.tree.AnnotationTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.tools.Diagnostic;

/**
 * The javac that runs the processor. Its {@link Trees} is not handed out, since {@code getElement}
 * on a tree without a symbol attributes the class around it.
 */
public final class UserCompilation {
  final ProcessingEnvironment environment;
  final Elements elements;
  private final Trees trees;
  private final JavacTask task;

  private UserCompilation(ProcessingEnvironment javac) {
    this.environment = javac;
    this.elements = javac.getElementUtils();
    this.trees = Trees.instance(javac);
    this.task = JavacTask.instance(javac);
  }

  /** The compilation behind an environment, unless its compiler is not javac. */
  public static Optional<UserCompilation> of(ProcessingEnvironment environment) {
    return unwrap(environment, 3).map(UserCompilation::new);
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
        .filter(field -> !Modifier.isStatic(field.getModifiers()) && field.trySetAccessible())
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

  /** Where a class or member is declared, if that is in a source. */
  public Optional<TreePath> declaration(Element element) {
    return Optional.ofNullable(trees.getPath(element));
  }

  /** A class by its name, which unlike its element survives a round. */
  public Optional<TypeElement> classNamed(String name) {
    return Optional.ofNullable(elements.getTypeElement(name));
  }

  /** The type that an annotation of a declaration names. */
  public Optional<TypeMirror> typeOf(TreePath annotation) {
    Tree name = ((AnnotationTree) annotation.getLeaf()).getAnnotationType();
    return Optional.ofNullable(trees.getTypeMirror(new TreePath(annotation, name)));
  }

  public void error(TreePath at, String message) {
    trees.printMessage(Diagnostic.Kind.ERROR, message, at.getLeaf(), at.getCompilationUnit());
  }

  public void warning(TreePath at, String message) {
    trees.printMessage(Diagnostic.Kind.WARNING, message, at.getLeaf(), at.getCompilationUnit());
  }

  /** Runs an action when javac first starts on a task of some description. */
  public void before(Predicate<TaskEvent> wanted, Runnable action) {
    task.addTaskListener(
        new TaskListener() {
          private boolean isDone;

          @Override
          public void started(TaskEvent event) {
            if (!isDone && wanted.test(event)) {
              isDone = true;
              action.run();
            }
          }
        });
  }

  /** No class is around a top-level one, so asking for its element attributes nothing. */
  List<TypeElement> topLevelClasses(CompilationUnitTree unit) {
    TreePath root = new TreePath(unit);
    return unit.getTypeDecls().stream()
        .filter(ClassTree.class::isInstance)
        .map(tree -> trees.getElement(new TreePath(root, tree)))
        .filter(TypeElement.class::isInstance)
        .map(TypeElement.class::cast)
        .toList();
  }

  /** A unit as it is now, without the constructors that any javac adds to it. */
  Shape shape(CompilationUnitTree unit) {
    Set<Tree> mandated = new HashSet<>();
    topLevelClasses(unit).forEach(type -> collectMandated(type, mandated));
    return Shape.of(unit, mandated);
  }

  private void collectMandated(TypeElement type, Set<Tree> mandated) {
    for (Element member : type.getEnclosedElements()) {
      if (member instanceof TypeElement nested) {
        collectMandated(nested, mandated);
      } else if (member.getKind() == ElementKind.CONSTRUCTOR
          && elements.getOrigin(member) == Elements.Origin.MANDATED) {
        mandated.add(trees.getTree(member));
      }
    }
  }
}
