package dev.headcount.processor.extract.construct;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.headcount.processor.extract.source.CallGraph;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.util.ElementFilter;

/**
 * Makes sure that the arrays in constants are as their initializers left them. Headcount refuses a
 * write in code that it reads, but the JVM also runs the rest of each class's initialization.
 */
final class ConstantArrays {
  private static final Set<String> READERS = Set.of("toString", "stream", "copyOf");

  private final Program program;
  private final Set<Element> initializersRead = new HashSet<>();
  private final Set<Element> holders = new HashSet<>();
  private boolean hasArray;

  ConstantArrays(Program program) {
    this.program = program;
  }

  /** Notes that all of the initializer of a static field or an enum constant was read. */
  void noteRead(Element constant) {
    initializersRead.add(constant);
  }

  /** Notes a field's value. A lambda may hand out an array too. */
  void noteValue(VariableElement field, Value value) {
    if (value instanceof Value.Items || value instanceof Value.Closure) {
      holders.add(field);
      hasArray |= holdsArray(value);
    }
  }

  private static boolean holdsArray(Value value) {
    return value instanceof Value.Items
        || (value instanceof Value.Closure closure
            && (closure.locals().values().stream().anyMatch(ConstantArrays::holdsArray)
                || (closure.receiver() != null && holdsArray(closure.receiver()))));
  }

  /**
   * Where initializers that were not read may get hold of such an array, when the JVM runs a model.
   */
  List<TreePath> risks(TypeElement protocol, Collection<ExecutableElement> methods) {
    if (!hasArray) {
      return List.of();
    }
    List<ExecutableElement> roots = new ArrayList<>(methods);
    roots.addAll(ElementFilter.constructorsIn(protocol.getEnclosedElements()));
    List<TypeElement> enums =
        methods.stream()
            .flatMap(method -> method.getParameters().stream())
            .flatMap(parameter -> Program.enumOf(parameter.asType()).stream())
            .toList();
    return CallGraph.initializedBy(program, enums, roots).stream()
        .flatMap(type -> CallGraph.initializers(program, type, true).stream())
        .filter(
            initializer ->
                initializer.getLeaf() instanceof BlockTree
                    || !initializersRead.contains(program.element(initializer)))
        .flatMap(initializer -> CallGraph.fieldUses(program, initializer).stream())
        .filter(use -> holders.contains(program.element(use)) && !isHarmless(use))
        .toList();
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
