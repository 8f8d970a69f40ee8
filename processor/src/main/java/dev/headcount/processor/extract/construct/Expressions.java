package dev.headcount.processor.extract.construct;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.bool;
import static dev.headcount.internal.logic.Logic.not;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.BindingPatternTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.InstanceOfTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Dispatch;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Evaluations;
import dev.headcount.processor.extract.symbolic.Frame;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Operators;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** The meaning of expressions, in Java's order of evaluation. */
final class Expressions {
  private static final List<Class<?>> NOT_MODELLED =
      List.of(Byte.class, Short.class, Character.class, Float.class, Double.class);

  private final Interpreter in;
  private final Semantics semantics;

  /** The last value of each tree that is a key. */
  private final Map<Tree, Value> watched = new HashMap<>();

  Expressions(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
  }

  Value evaluate(TreePath parent, Tree expression) {
    TreePath path = Program.child(parent, expression);
    Value value =
        in.evaluated.record(
            Evaluations.Kind.EXPRESSION,
            path,
            node -> {
              Value result =
                  in.attempt(
                      path, () -> semantics.casts.implicit(in.unlessThrown(meaningOf(path)), path));
              node.show("", result);
              return result;
            });
    watched.replace(expression, value);
    return value;
  }

  /** An expression where the JVM needs its number, its boolean or its object. */
  Value operand(TreePath parent, Tree expression) {
    Value value = evaluate(parent, expression);
    TreePath path = Program.child(parent, expression);
    return value instanceof Value.Absent || value instanceof Value.Scalar
        ? value
        : in.attempt(path, () -> semantics.casts.operand(value, path));
  }

  Term condition(TreePath parent, Tree expression) {
    Value value = operand(parent, expression);
    Value checked =
        in.attempt(Program.child(parent, expression), () -> new Value.Scalar(value.term()));
    return checked == Value.Absent.REFUSED ? in.refusedCondition() : checked.term();
  }

  Map<Tree, Value> watching(Collection<Tree> trees, Runnable work) {
    trees.forEach(tree -> watched.put(tree, Value.Absent.VOID));
    work.run();
    Map<Tree, Value> values = Map.copyOf(watched);
    watched.clear();
    return values;
  }

  private Value meaningOf(TreePath path) {
    Tree tree = path.getLeaf();
    if (tree instanceof ParenthesizedTree inner) {
      return evaluate(path, inner.getExpression());
    }
    if (tree instanceof NewClassTree creation) {
      ExecutableElement constructor = (ExecutableElement) in.program.element(path);
      requireProtocol(path, creation.getEnclosingExpression());
      return semantics.constructors.create(
          constructor,
          creation.getClassBody() != null,
          () -> arguments(path, constructor, creation.getArguments()),
          path);
    }
    if (tree instanceof MethodInvocationTree call) {
      return invoke(path, call);
    }

    requireModelled(in.program.type(path));
    if (tree instanceof LiteralTree literal) {
      return literal.getValue() == null ? Value.Plain.NULL : Constants.literal(literal.getValue());
    }
    if (tree instanceof IdentifierTree || tree instanceof MemberSelectTree) {
      return semantics.names.name(path);
    }
    if (tree instanceof BinaryTree binary) {
      return binary(path, binary);
    }
    if (tree instanceof UnaryTree unary) {
      return unary(path, unary);
    }
    if (tree instanceof ConditionalExpressionTree choice) {
      return in.flow.branch(
          condition(path, choice.getCondition()),
          () -> evaluate(path, choice.getTrueExpression()),
          () -> evaluate(path, choice.getFalseExpression()));
    }
    if (tree instanceof AssignmentTree assignment) {
      Names.Place place = semantics.names.place(path, assignment.getVariable());
      return place.write(
          semantics.casts.convert(
              evaluate(path, assignment.getExpression()), in.program.type(path), path));
    }
    if (tree instanceof CompoundAssignmentTree assignment) {
      Names.Place place = semantics.names.place(path, assignment.getVariable());
      Value old = place.read().get();
      if (isText(path)) {
        return place.write(
            semantics.text.join(List.of(old, evaluate(path, assignment.getExpression())), path));
      }
      Tree.Kind operator = Tree.Kind.valueOf(tree.getKind().name().replace("_ASSIGNMENT", ""));
      Value left = semantics.casts.operand(old, path);
      return place.write(
          semantics.casts.operand(
              Operators.apply(operator, left, operand(path, assignment.getExpression())), path));
    }
    if (tree instanceof SwitchExpressionTree choice) {
      return semantics.statements.select(path, choice.getExpression(), choice.getCases(), true);
    }
    if (tree instanceof LambdaExpressionTree) {
      return new Value.Closure(path, semantics.names.captured(path), in.frame(), null);
    }
    if (tree instanceof MemberReferenceTree reference) {
      return new Value.Closure(
          path,
          Map.of(),
          new Frame(in.frame().owner(), null),
          semantics.names.isType(Program.child(path, reference.getQualifierExpression()))
              ? null
              : Statements.kept(
                  in.nonNull(evaluate(path, reference.getQualifierExpression()), path)));
    }
    if (tree instanceof TypeCastTree cast) {
      return semantics.casts.explicit(
          evaluate(path, cast.getExpression()), in.program.type(path), path);
    }
    if (tree instanceof ArrayAccessTree access) {
      return semantics.arrays.place(path, access).read().get();
    }
    if (tree instanceof NewArrayTree creation) {
      return semantics.arrays.create(path, creation);
    }
    if (tree instanceof InstanceOfTree test) {
      return instanceOf(path, test);
    }
    throw new Refusal(
        Tag.UNSUPPORTED_JAVA,
        "Headcount does not read this kind of expression ("
            + tree.getKind().name().toLowerCase(Locale.ROOT).replace('_', ' ')
            + "). Write it with enums, ints and if.");
  }

  private boolean isText(TreePath expression) {
    return Program.classOf(in.program.type(expression))
        .filter(type -> Program.isNamed(type, String.class))
        .isPresent();
  }

  private Value instanceOf(TreePath path, InstanceOfTree test) {
    Value value = evaluate(path, test.getExpression());
    if (test.getPattern() != null && !(test.getPattern() instanceof BindingPatternTree)) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "Record patterns are not modelled. Write instanceof Vote v, and use v's accessors.");
    }
    TypeMirror type;
    if (test.getPattern() instanceof BindingPatternTree pattern) {
      Element variable =
          in.program.element(Program.child(Program.child(path, pattern), pattern.getVariable()));
      type = variable.asType();
      in.assign(
          variable,
          value
              .narrowed(plain -> semantics.casts.isInstance(plain, variable.asType()))
              .orElse(null));
    } else {
      type = in.program.type(Program.child(path, test.getType()));
    }
    return new Value.Scalar(
        in.transition()
            .simplify(value.when(plain -> bool(semantics.casts.isInstance(plain, type)))));
  }

  /**
   * Refuses the types whose operations differ from those of mathematical integers, or that have
   * none here.
   */
  static void requireModelled(TypeMirror type) {

    boolean isOtherPrimitive =
        type.getKind().isPrimitive()
            && type.getKind() != TypeKind.INT
            && type.getKind() != TypeKind.LONG
            && type.getKind() != TypeKind.BOOLEAN;
    if (isOtherPrimitive
        || Program.classOf(type)
            .filter(found -> NOT_MODELLED.stream().anyMatch(other -> Program.isNamed(found, other)))
            .isPresent()) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "The type "
              + type
              + " is not modelled. Use int or long (which never overflow here), boolean or an"
              + " enum.");
    }
  }

  private List<Value> arguments(
      TreePath call, ExecutableElement callee, List<? extends ExpressionTree> trees) {
    List<Value> values = new ArrayList<>();
    for (ExpressionTree argument : trees) {
      TypeMirror type =
          callee
              .getParameters()
              .get(Math.min(values.size(), callee.getParameters().size() - 1))
              .asType();
      boolean isItem =
          callee.isVarArgs()
              && values.size() >= callee.getParameters().size() - 1
              && Program.unboxed(in.program.type(Program.child(call, argument))).isPrimitive();
      values.add(
          semantics.casts.convert(
              evaluate(call, argument),
              isItem ? ((ArrayType) type).getComponentType() : type,
              call));
    }
    return Varargs.ofCall(in.program, call, callee, values);
  }

  /**
   * Evaluates the outer object of {@code outer.new Inner()} or {@code outer.super()}, if there is
   * one.
   */
  private void requireProtocol(TreePath parent, @Nullable ExpressionTree outer) {
    Value value = outer == null ? in.protocol : evaluate(parent, outer);
    if (!value.equals(in.protocol)) {
      throw value instanceof Value.Absent
          ? value.unusable()
          : new Refusal(
              Tag.UNSUPPORTED_JAVA,
              "The only outer object of a process is the protocol. Make its class static, or move"
                  + " it into the protocol.");
    }
  }

  private Value invoke(TreePath path, MethodInvocationTree call) {
    TreePath select = Program.child(path, call.getMethodSelect());
    ExecutableElement method = (ExecutableElement) in.program.element(select);
    if (method.getKind() == ElementKind.CONSTRUCTOR) {
      requireProtocol(
          select,
          call.getMethodSelect() instanceof MemberSelectTree qualified
              ? qualified.getExpression()
              : null);
      return semantics.constructors.chain(
          method, arguments(path, method, call.getArguments()), path);
    }
    Value receiver = semantics.names.receiver(select, method);
    if (!semantics.library.knows(method)
        && in.program.declaration(method).isEmpty()
        && !(method.getModifiers().contains(Modifier.ABSTRACT)
            && receiver.alternatives().anyMatch(semantics.calls::mayHaveOwnCode))
        && !Dispatch.isOfObject(method)) {
      throw receiver == Value.Absent.REFUSED ? Refusal.followUp() : in.program.noSource(method);
    }
    requireModelled(in.program.type(path));
    boolean isSuper =
        call.getMethodSelect() instanceof MemberSelectTree member
            && Program.isKeyword(member.getExpression(), "super");
    return semantics.calls.invoke(
        method, receiver, !isSuper, arguments(path, method, call.getArguments()), path);
  }

  private Value binary(TreePath path, BinaryTree tree) {
    if (isText(path)) {
      return semantics.text.join(
          List.of(evaluate(path, tree.getLeftOperand()), evaluate(path, tree.getRightOperand())),
          path);
    }
    Supplier<Value> right = () -> operand(path, tree.getRightOperand());
    if (tree.getKind() == Tree.Kind.CONDITIONAL_AND) {
      return in.flow.branch(
          condition(path, tree.getLeftOperand()), right, () -> new Value.Scalar(FALSE));
    }
    if (tree.getKind() == Tree.Kind.CONDITIONAL_OR) {
      return in.flow.branch(
          condition(path, tree.getLeftOperand()), () -> new Value.Scalar(TRUE), right);
    }
    if (tree.getKind() != Tree.Kind.EQUAL_TO && tree.getKind() != Tree.Kind.NOT_EQUAL_TO) {
      return Operators.apply(tree.getKind(), operand(path, tree.getLeftOperand()), right.get());
    }
    boolean byReference =
        Stream.of(tree.getLeftOperand(), tree.getRightOperand())
            .noneMatch(
                operand -> in.program.type(Program.child(path, operand)).getKind().isPrimitive());
    Term same =
        byReference
            ? in.equality.identical(
                evaluate(path, tree.getLeftOperand()), evaluate(path, tree.getRightOperand()))
            : samePrimitive(operand(path, tree.getLeftOperand()).term(), right.get().term());
    return new Value.Scalar(tree.getKind() == Tree.Kind.EQUAL_TO ? same : not(same));
  }

  private static Term samePrimitive(Term left, Term right) {
    if (left.sort() != right.sort()) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "This may compare a number with a boolean when it runs. Give both sides one type.");
    }
    return equal(left, right);
  }

  private Value unary(TreePath path, UnaryTree tree) {
    Tree.Kind kind = tree.getKind();
    if (kind.name().endsWith("CREMENT")) {
      Names.Place place = semantics.names.place(path, tree.getExpression());
      Value old = semantics.casts.operand(place.read().get(), path);
      Value changed =
          place.write(
              Operators.apply(
                  kind.name().endsWith("INCREMENT") ? Tree.Kind.PLUS : Tree.Kind.MINUS,
                  old,
                  new Value.Scalar(ONE)));
      return kind.name().startsWith("PREFIX") ? changed : old;
    }
    Value operand = operand(path, tree.getExpression());
    return switch (kind) {
      case LOGICAL_COMPLEMENT -> new Value.Scalar(not(operand.term()));
      case UNARY_MINUS -> Operators.apply(Tree.Kind.MINUS, new Value.Scalar(ZERO), operand);
      case BITWISE_COMPLEMENT ->
          Operators.apply(Tree.Kind.MINUS, new Value.Scalar(number(-1)), operand);
      default -> operand;
    };
  }
}
