package dev.headcount.processor.extract.construct;

import static dev.headcount.internal.logic.Arithmetic.number;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.ArrayTypeTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.ParameterizedTypeTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;

/** Resolves names to variables and receivers, by Java's rules for scopes, nesting and capture. */
final class Names {
  private final Interpreter in;
  private final Semantics semantics;

  Names(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
  }

  boolean isType(TreePath path) {
    Tree tree = path.getLeaf();
    return tree instanceof ParameterizedTypeTree
        || tree instanceof ArrayTypeTree
        || ((tree instanceof IdentifierTree || tree instanceof MemberSelectTree)
            && !(in.program.element(path) instanceof VariableElement));
  }

  Value name(TreePath path) {
    Tree tree = path.getLeaf();
    if (Program.isKeyword(tree, "this") || Program.isKeyword(tree, "super")) {
      TypeElement named =
          tree instanceof MemberSelectTree select
              ? (TypeElement) in.program.element(Program.child(path, select.getExpression()))
              : in.frame().owner();
      return enclosing(
          type ->
              type.equals(named)
                  || (named.getKind().isInterface() && Program.isKeyword(tree, "super")));
    }
    if (tree instanceof MemberSelectTree select) {
      TreePath qualifier = Program.child(path, select.getExpression());
      if (Program.isKeyword(tree, "class")) {
        return new Value.ClassLiteral(
            Program.enumOf(in.program.type(qualifier))
                .orElseThrow(
                    () ->
                        new Refusal(
                            Tag.UNSUPPORTED_TYPE,
                            "Only the class of an enum can be used, as in choose(Phase.class).")));
      }
      if (Program.isKeyword(tree, "length")
          && in.program.type(qualifier).getKind() == TypeKind.ARRAY) {
        return new Value.Scalar(
            semantics
                .expressions
                .operand(path, select.getExpression())
                .when(array -> number(in.contents.items(array).size())));
      }
    }
    return place(path.getParentPath(), tree).read().get();
  }

  /**
   * The {@code this} of the innermost class around the code that passes a test. The only outer
   * instance is the protocol.
   */
  private Value enclosing(Predicate<TypeElement> wanted) {
    for (Element outer = in.frame().owner(); outer != null; outer = outer.getEnclosingElement()) {
      if (outer instanceof TypeElement type && wanted.test(type)) {
        Value self =
            type.equals(in.frame().owner())
                ? in.frame().self()
                : in.program.isSubclass(in.protocol.type(), type) ? in.protocol : null;
        if (self != null) {
          return self;
        }
        break;
      }
    }
    throw new Refusal(
        Tag.UNSUPPORTED_JAVA,
        "This needs an object that is neither the protocol nor a process. Make the member static,"
            + " or move it into the protocol.");
  }

  /** The object on which a name or a selection finds its member; none for a static one. */
  Value receiver(TreePath path, Element member) {
    if (path.getLeaf() instanceof MemberSelectTree select) {
      return isType(Program.child(path, select.getExpression()))
          ? Value.Absent.VOID
          : semantics.expressions.evaluate(path, select.getExpression());
    }
    return Program.isStatic(member)
        ? Value.Absent.VOID
        : enclosing(type -> in.program.dispatch.hasMember(type, member));
  }

  /** A variable whose receiver has been evaluated. */
  record Place(Supplier<Value> read, Consumer<Value> store) {
    Value write(Value value) {
      store.accept(value);
      return value;
    }
  }

  Place place(TreePath parent, Tree tree) {
    TreePath path = Program.child(parent, tree);
    if (tree instanceof ParenthesizedTree inner) {
      return place(path, inner.getExpression());
    }
    if (tree instanceof ArrayAccessTree access) {
      return semantics.arrays.place(path, access);
    }
    if (!(in.program.element(path) instanceof VariableElement variable)) {
      throw new Refusal.BrokenJava();
    }
    if (!variable.getKind().isField()) {
      return new Place(() -> local(variable), value -> in.assign(variable, Statements.kept(value)));
    }
    Value receiver = receiver(path, variable);
    return new Place(
        () -> semantics.fields.read(receiver, variable, path),
        value -> semantics.fields.write(receiver, variable, value, parent));
  }

  private Value local(VariableElement variable) {
    Value value = in.live().locals().get(variable);
    // Java rules out reading an unassigned local, so either javac will complain or its assignment
    // was refused.
    if (value == null && in.errors.isEmpty()) {
      throw new Refusal.BrokenJava();
    }
    return value == null ? in.refused() : value;
  }

  Map<Element, Value> captured(TreePath lambda) {
    Map<Element, Value> captured = new HashMap<>(in.live().locals());
    if (!captured.isEmpty()) {
      captured.keySet().retainAll(in.program.mentioned(lambda));
    }
    return captured;
  }
}
