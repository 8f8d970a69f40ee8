package dev.headcount.processor.extract.construct;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.headcount.Model;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.CallGraph;
import dev.headcount.processor.extract.source.Errors;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Source;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;

/**
 * Makes sure that code which the JVM runs, and Headcount does not read, cannot matter. That is the
 * rest of each class's initialization, and the messages of asserts. Such code must leave the arrays
 * and sets in constants as they are, and a class's initialization must not choose or assume.
 */
final class UnreadCode {
  /** Methods of the JDK that only read the arrays that they are given. */
  private static final Set<String> READERS =
      Set.of(
          "toString",
          "stream",
          "copyOf",
          "copyOfRange",
          "of",
          "valueOf",
          "format",
          "formatted",
          "join",
          "append",
          "print",
          "println",
          "equals",
          "contains");

  private final Program program;
  private final Errors errors;
  private final Map<Tree, TreePath> messages = new LinkedHashMap<>();
  private final Set<Element> initializersRead = new HashSet<>();
  private final Set<Element> holders = new HashSet<>();
  private final Set<Element> sets = new HashSet<>();
  private boolean hasArray;

  UnreadCode(Program program, Errors errors) {
    this.errors = errors;
    this.program = program;
  }

  /** Notes that all of the initializer of a static field or an enum constant was read. */
  void noteRead(Element constant) {
    initializersRead.add(constant);
  }

  void noteMessage(TreePath detail) {
    messages.put(detail.getLeaf(), detail);
  }

  /** Notes a field's value. A lambda may hand out an array too. */
  void noteValue(VariableElement field, Value value) {
    if (holdsSet(value)) {
      sets.add(field);
    }
    if (value instanceof Value.Items
        || value instanceof Value.Closure
        || value instanceof Value.Elements
        || value instanceof Value.Maybe) {
      holders.add(field);
      hasArray |= holdsArray(value);
    }
  }

  private static boolean holdsArray(Value value) {
    return parts(value).anyMatch(Value.Items.class::isInstance);
  }

  /** Whether a value leads to a set that the JVM would let change. */
  private static boolean holdsSet(Value value) {
    return parts(value)
        .anyMatch(
            part -> part instanceof Value.Elements elements && !elements.type().isInterface());
  }

  private static Stream<Value> parts(Value value) {
    Stream<Value> inner =
        value instanceof Value.Closure closure
            ? Stream.concat(
                closure.locals().values().stream(), Stream.ofNullable(closure.receiver()))
            : value instanceof Value.Items items
                ? items.items().stream()
                : value instanceof Value.RecordValue record
                    ? record.components().stream()
                    : value instanceof Value.Elements elements
                        ? elements.sources().stream().map(Source::element)
                        : value instanceof Value.Maybe maybe
                            ? Stream.ofNullable(maybe.content())
                            : Stream.empty();
    return Stream.concat(Stream.of(value), inner.flatMap(UnreadCode::parts));
  }

  /** Reports what may matter when the JVM runs a model. */
  void check(TypeElement protocol, Collection<ExecutableElement> methods) {
    List<ExecutableElement> roots = new ArrayList<>(methods);
    roots.addAll(ElementFilter.constructorsIn(protocol.getEnclosedElements()));
    List<TypeElement> enums =
        methods.stream()
            .flatMap(method -> method.getParameters().stream())
            .flatMap(parameter -> Program.enumOf(parameter.asType()).stream())
            .toList();
    CallGraph all = CallGraph.ofAll(program, enums, roots);
    List<TreePath> initializers =
        all.initialized().stream()
            .flatMap(type -> CallGraph.initializers(program, type, true).stream())
            .filter(
                initializer ->
                    initializer.getLeaf() instanceof BlockTree
                        || !initializersRead.contains(program.element(initializer)))
            .toList();
    all.expressionsRunBy(initializers, false).stream()
        .filter(
            call ->
                call.getLeaf() instanceof MethodInvocationTree
                    && program.trees.getElement(call) instanceof ExecutableElement callee
                    && Program.isNamed(Program.owner(callee), Model.class))
        .forEach(
            call ->
                errors.add(
                    call,
                    Tag.EFFECT,
                    "This runs once, when a class is initialized, and not in each run of the model."
                        + " Move it into a @Transition, or the initializer of an annotated"
                        + " field."));
    if (hasArray || !sets.isEmpty()) {
      List<TreePath> unread =
          all.expressionsRunBy(
              Stream.concat(initializers.stream(), messages.values().stream()).toList(), true);
      if (hasArray) {
        checkArrays(unread);
      }
      unread.stream()
          .filter(
              use -> isName(use) && sets.contains(program.trees.getElement(use)) && !onlyAsks(use))
          .forEach(
              use ->
                  errors.add(
                      use,
                      Tag.INITIALIZER,
                      "The model reads a set in "
                          + Program.name(program.element(use))
                          + ", and this may change it, in code that Headcount does not follow. Give"
                          + " the set its final contents where it is declared, as with Set.of."));
    }
  }

  private static boolean onlyAsks(TreePath use) {
    Tree parent = use.getParentPath().getLeaf();
    return parent.getKind() == Tree.Kind.PLUS
        || (parent instanceof MemberSelectTree select
            && Set.of("contains", "containsAll", "size", "isEmpty", "toString")
                .contains(select.getIdentifier().toString()));
  }

  /** An array is at risk if the code gets hold of it, and writes to any array. */
  private void checkArrays(List<TreePath> expressions) {
    if (expressions.stream().anyMatch(this::mayWriteAnArray)) {
      for (TreePath use : expressions) {
        if (isName(use) && holders.contains(program.trees.getElement(use)) && !isHarmless(use)) {
          errors.add(
              use,
              Tag.INITIALIZER,
              "The model reads an array in "
                  + Program.name(program.element(use))
                  + ", and this may change it, in code that Headcount does not follow. Work on a"
                  + " clone() here, or give the array its final contents where it is declared.");
        }
      }
    }
  }

  private static boolean isName(TreePath expression) {
    return expression.getLeaf() instanceof IdentifierTree
        || expression.getLeaf() instanceof MemberSelectTree;
  }

  private boolean mayWriteAnArray(TreePath expression) {
    if (expression.getLeaf() instanceof ArrayAccessTree) {
      return isWritten(expression);
    }
    return program.trees.getElement(expression) instanceof ExecutableElement callee
        && program.declaration(callee).isEmpty()
        && !(program.elements.getPackageOf(callee).getQualifiedName().toString().startsWith("java.")
            && READERS.contains(Program.name(callee)))
        && callee.getParameters().stream()
            .anyMatch(
                parameter ->
                    parameter.asType().getKind() == TypeKind.ARRAY
                        || Program.classOf(parameter.asType())
                            .filter(type -> Program.isNamed(type, Object.class))
                            .isPresent());
  }

  /** Whether a use only gives the field its value, or only reads items that are no arrays. */
  private boolean isHarmless(TreePath use) {
    TreePath parent = use.getParentPath();
    if (isWritten(use)) {
      return parent.getParentPath().getLeaf() instanceof ExpressionStatementTree;
    }
    if (!(program.type(use) instanceof ArrayType array)
        || !(array.getComponentType().getKind().isPrimitive()
            || Program.enumOf(array.getComponentType()).isPresent())) {
      return false;
    }
    return switch (parent.getLeaf().getKind()) {
      case ARRAY_ACCESS -> !isWritten(parent);
      case MEMBER_SELECT, ENHANCED_FOR_LOOP -> true;
      case METHOD_INVOCATION ->
          program.trees.getElement(parent) instanceof ExecutableElement callee
              && Program.isNamed(Program.owner(callee), Arrays.class)
              && READERS.contains(Program.name(callee));
      default -> false;
    };
  }

  private static boolean isWritten(TreePath place) {
    Tree parent = place.getParentPath().getLeaf();
    return switch (parent.getKind()) {
      case PARENTHESIZED -> isWritten(place.getParentPath());
      case PREFIX_INCREMENT, PREFIX_DECREMENT, POSTFIX_INCREMENT, POSTFIX_DECREMENT -> true;
      case ASSIGNMENT -> ((AssignmentTree) parent).getVariable() == place.getLeaf();
      default ->
          parent instanceof CompoundAssignmentTree assignment
              && assignment.getVariable() == place.getLeaf();
    };
  }
}
