package dev.headcount.processor.extract;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.ArrayTypeTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParameterizedTypeTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.diagnostic.Tag;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** The meaning of expressions, in Java's order of evaluation. */
final class Expressions {
  private final Interpreter in;

  Expressions(Interpreter in) {
    this.in = in;
  }

  Value evaluate(TreePath path) {
    Tree tree = path.getLeaf();
    if (tree instanceof ParenthesizedTree inner) {
      return in.evaluate(path, inner.getExpression());
    }
    if (tree instanceof NewClassTree creation) {
      return in.calls.create(
          (ExecutableElement) in.program.element(path),
          creation.getClassBody() != null,
          () -> arguments(path, creation.getArguments()),
          path);
    }
    if (tree instanceof MethodInvocationTree call) {
      return invoke(path, call);
    }
    if (tree instanceof AssignmentTree assignment && isIdleLabel(path, assignment)) {
      return Value.Absent.UNSET;
    }
    requireModelled(in.program.type(path));
    if (tree instanceof LiteralTree literal) {
      return Constants.literal(literal.getValue());
    }
    if (tree instanceof IdentifierTree || tree instanceof MemberSelectTree) {
      return name(path);
    }
    if (tree instanceof BinaryTree binary) {
      return binary(path, binary);
    }
    if (tree instanceof UnaryTree unary) {
      return unary(path, unary);
    }
    if (tree instanceof ConditionalExpressionTree choice) {
      return in.branch(
          in.condition(path, choice.getCondition()),
          () -> in.evaluate(path, choice.getTrueExpression()),
          () -> in.evaluate(path, choice.getFalseExpression()));
    }
    if (tree instanceof AssignmentTree assignment) {
      return place(path, assignment.getVariable())
          .write(in.evaluate(path, assignment.getExpression()));
    }
    if (tree instanceof CompoundAssignmentTree assignment) {
      Place place = place(path, assignment.getVariable());
      Value old = place.read().get();
      Tree.Kind operator = Tree.Kind.valueOf(tree.getKind().name().replace("_ASSIGNMENT", ""));
      return place.write(
          Operators.apply(operator, old, in.evaluate(path, assignment.getExpression())));
    }
    if (tree instanceof SwitchExpressionTree choice) {
      return in.statements.select(path, choice.getExpression(), choice.getCases(), true);
    }
    if (tree instanceof LambdaExpressionTree) {
      return new Value.Closure(path, captured(path), in.frame, null);
    }
    if (tree instanceof MemberReferenceTree reference) {
      return new Value.Closure(
          path,
          Map.of(),
          new Frame(in.frame.owner(), null),
          isType(Program.child(path, reference.getQualifierExpression()))
              ? null
              : in.evaluate(path, reference.getQualifierExpression()));
    }
    if (tree instanceof TypeCastTree cast) {
      return cast(in.evaluate(path, cast.getExpression()), in.program.type(path));
    }
    if (tree instanceof ArrayAccessTree access) {
      return item(in.evaluate(path, access.getExpression()), in.evaluate(path, access.getIndex()));
    }
    if (tree instanceof NewArrayTree) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "Arrays are not modelled. Use a Group for values per process, or separate fields.");
    }
    throw new Refusal(
        Tag.UNSUPPORTED_JAVA,
        "Headcount does not read this kind of expression ("
            + tree.getKind().name().toLowerCase(Locale.ROOT).replace('_', ' ')
            + "). Write it with enums, ints and if.");
  }

  /**
   * Whether an enum's constructor only stores a string. That matters only if it is read, which is
   * refused.
   */
  private boolean isIdleLabel(TreePath path, AssignmentTree assignment) {
    return in.context.mode() == Context.Mode.CONSTANT
        && in.frame.self() != null
        && assignment.getExpression() instanceof IdentifierTree
        && Program.classOf(in.program.type(path))
            .filter(type -> Program.isNamed(type, String.class))
            .isPresent();
  }

  /**
   * Refuses the types whose operations differ from those of mathematical integers, or that have
   * none here.
   */
  static void requireModelled(TypeMirror type) {
    if (type.getKind() == TypeKind.NULL) {
      throw new Refusal(
          Tag.NULL,
          "null is not modelled. Add a constant such as NONE to the enum, or use a boolean.");
    }
    boolean isOtherPrimitive =
        type.getKind().isPrimitive()
            && type.getKind() != TypeKind.INT
            && type.getKind() != TypeKind.BOOLEAN;
    if (isOtherPrimitive
        || Program.classOf(type)
            .filter(found -> Program.isNamed(found, String.class))
            .isPresent()) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "The type "
              + type
              + " is not modelled. Use int (which never overflows here), boolean or an enum.");
    }
  }

  List<Value> arguments(TreePath call, List<? extends ExpressionTree> trees) {
    return trees.stream().map(argument -> in.evaluate(call, argument)).toList();
  }

  private boolean isType(TreePath path) {
    Tree tree = path.getLeaf();
    return tree instanceof ParameterizedTypeTree
        || tree instanceof ArrayTypeTree
        || ((tree instanceof IdentifierTree || tree instanceof MemberSelectTree)
            && !(in.program.element(path) instanceof VariableElement));
  }

  static boolean isKeyword(Tree tree, String keyword) {
    return tree instanceof IdentifierTree name
        ? name.getName().contentEquals(keyword)
        : tree instanceof MemberSelectTree select && select.getIdentifier().contentEquals(keyword);
  }

  private Value name(TreePath path) {
    Tree tree = path.getLeaf();
    if (isKeyword(tree, "this") || isKeyword(tree, "super")) {
      TypeElement named =
          tree instanceof MemberSelectTree select
              ? (TypeElement) in.program.element(Program.child(path, select.getExpression()))
              : in.frame.owner();
      return enclosing(
          type ->
              type.equals(named) || (named.getKind().isInterface() && isKeyword(tree, "super")));
    }
    if (tree instanceof MemberSelectTree select) {
      TreePath qualifier = Program.child(path, select.getExpression());
      if (isKeyword(tree, "class")) {
        return new Value.ClassLiteral(
            Program.enumOf(in.program.type(qualifier))
                .orElseThrow(
                    () ->
                        new Refusal(
                            Tag.UNSUPPORTED_TYPE,
                            "Only the class of an enum can be used, as in choose(Phase.class).")));
      }
      if (isKeyword(tree, "length") && in.program.type(qualifier).getKind() == TypeKind.ARRAY) {
        return new Value.Scalar(number(items(in.evaluate(path, select.getExpression())).size()));
      }
    }
    return place(path.getParentPath(), tree).read().get();
  }

  /**
   * The {@code this} of the innermost class around the code that passes a test. The only outer
   * instance is the protocol.
   */
  private Value enclosing(Predicate<TypeElement> wanted) {
    for (Element outer = in.frame.owner(); outer != null; outer = outer.getEnclosingElement()) {
      if (outer instanceof TypeElement type && wanted.test(type)) {
        Value self =
            type.equals(in.frame.owner())
                ? in.frame.self()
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
  private Value receiver(TreePath path, Element member) {
    if (path.getLeaf() instanceof MemberSelectTree select) {
      return isType(Program.child(path, select.getExpression()))
          ? Value.Absent.VOID
          : in.evaluate(path, select.getExpression());
    }
    return Program.isStatic(member)
        ? Value.Absent.VOID
        : enclosing(type -> hasMember(type, member));
  }

  /**
   * Whether a class declares or inherits a member, which is how Java picks among nested classes.
   */
  private boolean hasMember(TypeElement type, Element member) {
    TypeElement owner = Program.owner(member);
    boolean isInherited =
        member.getModifiers().contains(Modifier.PUBLIC)
            || member.getModifiers().contains(Modifier.PROTECTED)
            || (!member.getModifiers().contains(Modifier.PRIVATE)
                && in.program
                    .elements
                    .getPackageOf(type)
                    .equals(in.program.elements.getPackageOf(owner)));
    return type.equals(owner) || (isInherited && in.program.isSubclass(type, owner));
  }

  private Value invoke(TreePath path, MethodInvocationTree call) {
    TreePath select = Program.child(path, call.getMethodSelect());
    ExecutableElement method = (ExecutableElement) in.program.element(select);
    if (method.getKind() == ElementKind.CONSTRUCTOR) {
      return in.calls.chain(method, arguments(path, call.getArguments()), path);
    }
    if (!in.library.knows(method) && !method.getModifiers().contains(Modifier.ABSTRACT)) {
      in.calls.requireSource(method);
    }
    requireModelled(in.program.type(path));
    Value receiver = receiver(select, method);
    boolean isSuper =
        call.getMethodSelect() instanceof MemberSelectTree member
            && isKeyword(member.getExpression(), "super");
    return in.calls.invoke(method, receiver, !isSuper, arguments(path, call.getArguments()), path);
  }

  /** A variable whose receiver has been evaluated. */
  private record Place(Supplier<Value> read, Consumer<Value> store) {
    Value write(Value value) {
      store.accept(value);
      return value;
    }
  }

  private Place place(TreePath parent, Tree tree) {
    TreePath path = Program.child(parent, tree);
    if (tree instanceof ParenthesizedTree inner) {
      return place(path, inner.getExpression());
    }
    if (tree instanceof ArrayAccessTree) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "Arrays are not modelled. Use a Group for values per process, or separate fields.");
    }
    if (!(in.program.element(path) instanceof VariableElement variable)) {
      throw new Refusal.BrokenJava();
    }
    if (!variable.getKind().isField()) {
      return new Place(
          () -> local(variable), value -> in.state = in.live().withLocal(variable, value));
    }
    Value receiver = receiver(path, variable);
    return new Place(
        () -> in.fields.read(receiver, variable, path),
        value -> in.fields.write(receiver, variable, value));
  }

  private Value local(VariableElement variable) {
    Value value = in.live().locals().get(variable);
    // Java rules out reading an unassigned local, so either javac will complain or its assignment
    // was refused.
    if (value == null && in.errors.isEmpty()) {
      throw new Refusal.BrokenJava();
    }
    return value == null ? Value.Absent.REFUSED : value;
  }

  private Map<Element, Value> captured(TreePath lambda) {
    Map<Element, Value> captured = new HashMap<>(in.live().locals());
    if (!captured.isEmpty()) {
      captured.keySet().retainAll(mentioned(lambda));
    }
    return captured;
  }

  /** The variables and methods that some code names without a qualifier. */
  Set<Element> mentioned(TreePath code) {
    Set<Element> mentioned = new HashSet<>();
    new TreePathScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void visitIdentifier(IdentifierTree name, @Nullable Void unused) {
        mentioned.add(in.program.trees.getElement(getCurrentPath()));
        return null;
      }
    }.scan(code, null);
    return mentioned;
  }

  private Value binary(TreePath path, BinaryTree tree) {
    Supplier<Value> right = () -> in.evaluate(path, tree.getRightOperand());
    if (tree.getKind() == Tree.Kind.CONDITIONAL_AND) {
      return in.branch(
          in.condition(path, tree.getLeftOperand()), right, () -> new Value.Scalar(FALSE));
    }
    if (tree.getKind() == Tree.Kind.CONDITIONAL_OR) {
      return in.branch(
          in.condition(path, tree.getLeftOperand()), () -> new Value.Scalar(TRUE), right);
    }
    Value left = in.evaluate(path, tree.getLeftOperand());
    if (tree.getKind() != Tree.Kind.EQUAL_TO && tree.getKind() != Tree.Kind.NOT_EQUAL_TO) {
      return Operators.apply(tree.getKind(), left, right.get());
    }
    boolean byReference =
        Stream.of(tree.getLeftOperand(), tree.getRightOperand())
            .noneMatch(
                operand -> in.program.type(Program.child(path, operand)).getKind().isPrimitive());
    Term same = Operators.same(left, right.get(), byReference);
    return new Value.Scalar(tree.getKind() == Tree.Kind.EQUAL_TO ? same : not(same));
  }

  private Value unary(TreePath path, UnaryTree tree) {
    Tree.Kind kind = tree.getKind();
    if (kind.name().endsWith("CREMENT")) {
      Place place = place(path, tree.getExpression());
      Value old = place.read().get();
      Value changed =
          place.write(
              Operators.apply(
                  kind.name().endsWith("INCREMENT") ? Tree.Kind.PLUS : Tree.Kind.MINUS,
                  old,
                  new Value.Scalar(ONE)));
      return kind.name().startsWith("PREFIX") ? changed : old;
    }
    Value operand = in.evaluate(path, tree.getExpression());
    return switch (kind) {
      case LOGICAL_COMPLEMENT -> new Value.Scalar(not(operand.term()));
      case UNARY_MINUS -> Operators.apply(Tree.Kind.MINUS, new Value.Scalar(ZERO), operand);
      case BITWISE_COMPLEMENT ->
          Operators.apply(Tree.Kind.MINUS, new Value.Scalar(number(-1)), operand);
      default -> operand;
    };
  }

  private Value cast(Value value, TypeMirror target) {
    return in.forEachCase(
        value,
        plain -> {
          TypeMirror wanted =
              target.getKind().isPrimitive()
                  ? in.program
                      .types
                      .boxedClass(in.program.types.getPrimitiveType(target.getKind()))
                      .asType()
                  : target;
          boolean fits =
              in.calls
                  .classOf(plain)
                  .map(
                      actual ->
                          in.program.types.isSubtype(
                              in.program.types.erasure(actual.asType()),
                              in.program.types.erasure(wanted)))
                  .orElse(
                      plain instanceof Value.Closure closure
                          && in.program.types.isSubtype(in.program.type(closure.code()), wanted));
          if (!fits) {
            throw new Refusal(
                Tag.UNSUPPORTED_JAVA,
                "This cast may throw, and exceptions are not modelled. Give the value the type "
                    + target
                    + " from the start.");
          }
          return plain;
        });
  }

  static List<Value> items(Value array) {
    if (array instanceof Value.Items items) {
      return items.items();
    }
    throw array == Value.Absent.REFUSED
        ? Refusal.followUp()
        : new Refusal(
            Tag.UNSUPPORTED_TYPE,
            "Arrays and collections are not modelled. Loop over an enum's values(), or use a"
                + " group's forEach.");
  }

  private Value item(Value array, Value index) {
    List<Value> items = items(array);
    if (index.term().min() < 0 || index.term().max() >= items.size()) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "This index may be out of bounds, and exceptions are not modelled. Use a switch, or a"
              + " method of the enum.");
    }
    return in.forEachValue(index.term(), items::get);
  }
}
