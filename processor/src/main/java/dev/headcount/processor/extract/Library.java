package dev.headcount.processor.extract;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static java.util.Objects.requireNonNull;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.headcount.Group;
import dev.headcount.Model;
import dev.headcount.internal.logic.Term;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/**
 * The methods whose meaning is built in: those of {@code Model}, {@code Group}, {@code Math} and
 * enums.
 */
final class Library {
  private final Interpreter in;

  Library(Interpreter in) {
    this.in = in;
  }

  boolean knows(ExecutableElement method) {
    TypeElement owner = Program.owner(method);
    String name = Program.name(method);
    if (Program.isNamed(owner, Model.class) || Program.isNamed(owner, Group.class)) {
      return true;
    }
    if (Program.isNamed(owner, Math.class)) {
      return Operators.MATH.contains(name);
    }
    if (Program.isNamed(owner, Enum.class)) {
      return Set.of("ordinal", "equals", "compareTo").contains(name);
    }
    return (Program.isNamed(owner, Object.class) && isEquals(method))
        || (owner.getKind() == ElementKind.ENUM
            && name.equals("values")
            && method.getParameters().isEmpty());
  }

  static boolean isEquals(ExecutableElement method) {
    return Program.name(method).equals("equals")
        && method.getParameters().size() == 1
        && Program.classOf(method.getParameters().get(0).asType())
            .filter(type -> Program.isNamed(type, Object.class))
            .isPresent();
  }

  Value call(ExecutableElement method, @Nullable Value self, List<Value> arguments, TreePath call) {
    TypeElement owner = Program.owner(method);
    String name = Program.name(method);
    if (Program.isNamed(owner, Model.class)) {
      return model(name, arguments, call);
    }
    if (Program.isNamed(owner, Group.class)) {
      return in.groups.call(name, self, arguments, call);
    }
    if (Program.isNamed(owner, Math.class)) {
      return Operators.math(name, arguments);
    }
    return switch (name) {
      case "values" -> in.constants.values(owner);
      case "ordinal" -> new Value.Scalar(requireNonNull(self).term());
      case "compareTo" -> compare(requireNonNull(self), arguments.get(0));
      default -> new Value.Scalar(Operators.same(requireNonNull(self), arguments.get(0), true));
    };
  }

  private static Value compare(Value left, Value right) {
    if (left instanceof Value.EnumValue one
        && right instanceof Value.EnumValue other
        && one.type().equals(other.type())) {
      return new Value.Scalar(minus(one.ordinal(), other.ordinal()));
    }
    throw right.unusable();
  }

  private Value model(String name, List<Value> arguments, TreePath call) {
    if (!name.equals("assume") && !name.startsWith("choose")) {
      return in.history.operator(name, arguments.get(0), call);
    }
    in.context.requireEffects(name.equals("assume") ? "assume" : "A choice");
    String label = label(call);
    switch (name) {
      case "assume" -> {
        assume(arguments.get(0).term());
        return Value.Absent.VOID;
      }
      case "chooseBoolean" -> {
        return new Value.Scalar(choose(Term.flag(label)));
      }
      case "chooseInt" -> {
        return new Value.Scalar(
            arguments.isEmpty()
                ? choose(Term.variable(label))
                : chooseInt(label, arguments.get(0).term(), arguments.get(1).term()));
      }
      default -> {
        return arguments.size() == 1
            ? in.forEachCase(arguments.get(0), type -> chooseConstant(label, type))
            : chooseAmong(label, arguments);
      }
    }
  }

  private void assume(Term condition) {
    in.recording.assume(implies(in.live().condition(), condition));
  }

  private Term choose(Term like) {
    return in.recording.choose(like, in.live().condition(), in.context.self());
  }

  private Term chooseInt(String label, Term min, Term max) {
    Term chosen = choose(Term.variable(label, min.min(), Math.max(min.min(), max.max())));
    assume(and(atLeast(chosen, min), atMost(chosen, max)));
    return chosen;
  }

  private Value chooseConstant(String label, Value type) {
    if (!(type instanceof Value.ClassLiteral literal)) {
      throw type.unusable();
    }
    return new Value.EnumValue(
        literal.type(),
        chooseInt(label, ZERO, number(Program.constants(literal.type()).size() - 1L)));
  }

  private Value chooseAmong(String label, List<Value> arguments) {
    List<Value> options =
        Stream.concat(Stream.of(arguments.get(0)), Expressions.items(arguments.get(1)).stream())
            .toList();
    Term index = chooseInt(label, ZERO, number(options.size() - 1L));
    Value chosen = options.get(options.size() - 1);
    for (int i = options.size() - 2; i >= 0; i--) {
      chosen = Value.join(index.is(i), options.get(i), chosen);
    }
    return chosen;
  }

  /**
   * The name under which a failure shows a choice: that of the variable that gets it, or else of
   * the method that makes it.
   */
  private static String label(TreePath call) {
    for (TreePath path = call; path != null; path = path.getParentPath()) {
      Tree tree = path.getLeaf();
      Tree target =
          tree instanceof AssignmentTree assignment
              ? assignment.getVariable()
              : tree instanceof CompoundAssignmentTree assignment ? assignment.getVariable() : tree;
      if (target instanceof VariableTree variable) {
        return variable.getName().toString();
      }
      if (target != tree) {
        return target instanceof MemberSelectTree select
            ? select.getIdentifier().toString()
            : target.toString();
      }
      if (tree instanceof MethodTree method) {
        return method.getName().toString();
      }
      if (tree instanceof StatementTree
          && !(tree instanceof ReturnTree || tree instanceof BlockTree)) {
        break;
      }
    }
    return "choice";
  }
}
