package dev.headcount.processor.extract.construct;

import static dev.headcount.internal.logic.Arithmetic.number;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.library.Invocation;
import dev.headcount.processor.extract.source.Dispatch;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Activation;
import dev.headcount.processor.extract.symbolic.Context;
import dev.headcount.processor.extract.symbolic.Frame;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** Inlines calls of methods and lambdas, with the JVM's dispatch. */
final class Calls {

  private final Interpreter in;
  private final Semantics semantics;

  Calls(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
  }

  /** The class that decides virtual calls on a value. */
  Optional<TypeElement> classOf(Value value) {
    if (value instanceof Value.Scalar scalar) {
      return Optional.of(
          in.program.elements.getTypeElement(
              scalar.term().isBoolean()
                  ? "java.lang.Boolean"
                  : scalar.isLong() ? "java.lang.Long" : "java.lang.Integer"));
    }
    if (value instanceof Value.EnumValue constant) {
      return Optional.of(
          constant.ordinal().isLiteral() ? semantics.constants.classOf(constant) : constant.type());
    }
    if (value instanceof Value.Protocol protocol) {
      return Optional.of(protocol.type());
    }
    if (value instanceof Value.RecordValue record) {
      return Optional.of(record.type());
    }
    if (value instanceof Value.Draft draft) {
      return Optional.of(draft.type);
    }
    return value instanceof Value.Member member ? member.group().process() : Optional.empty();
  }

  /** Whether the model's own code may implement the value's methods. */
  boolean mayHaveOwnCode(Value plain) {
    return plain instanceof Value.Closure
        || plain == Value.Plain.NULL
        || classOf(plain).isPresent();
  }

  TreePath requireSource(Element member) {
    return in.program.declaration(member).orElseThrow(() -> in.program.noSource(member));
  }

  Value invoke(
      ExecutableElement method,
      Value receiver,
      boolean isVirtual,
      List<Value> arguments,
      TreePath call) {
    if (Program.isStatic(method)) {
      return direct(method, null, arguments, call);
    }
    return in.flow.forEachCase(
        in.nonNull(receiver, call),
        plain -> {
          if (plain instanceof Value.EnumValue constant
              && !constant.ordinal().isLiteral()
              && (!semantics.library.knows(method) || Program.name(method).equals("toString"))) {
            return in.flow.forEachValue(
                constant.ordinal(),
                ordinal ->
                    invoke(
                        method,
                        new Value.EnumValue(constant.type(), number(ordinal)),
                        isVirtual,
                        arguments,
                        call));
          }
          Optional<TypeElement> actual =
              plain instanceof Value.Closure closure
                  ? Program.classOf(in.program.dispatch.functionalType(closure.code()))
                  : classOf(plain);
          ExecutableElement target =
              isVirtual && actual.isPresent()
                  ? in.program.dispatch.implementation(method, actual.get())
                  : method;
          if (plain instanceof Value.Closure
              && target.getModifiers().contains(Modifier.ABSTRACT)
              && !Dispatch.isOfObject(target)) {
            return apply(plain, arguments, call);
          }
          return direct(target, plain, arguments, call);
        });
  }

  Value direct(
      ExecutableElement method, @Nullable Value self, List<Value> arguments, TreePath call) {
    if (semantics.library.knows(method)) {
      return semantics.library.call(new Invocation(method, self, arguments, call));
    }
    TreePath declaration = requireSource(method);
    MethodTree tree = (MethodTree) declaration.getLeaf();
    if (tree.getBody() == null) {
      throw new Refusal(
          Tag.NO_SOURCE,
          method.getSimpleName()
              + " has no body, so Headcount cannot know what it does. Give it one.");
    }

    List<Tree> lambdas =
        Stream.concat(Stream.of(self), arguments.stream())
            .filter(Value.Closure.class::isInstance)
            .map(closure -> ((Value.Closure) requireNonNull(closure)).code().getLeaf())
            .toList();
    Activation entry = new Activation(method, lambdas);
    if (in.isRunning(entry)) {
      throw new Refusal(
          Tag.RECURSION,
          method.getSimpleName()
              + " calls itself, and Headcount inlines every call. Use a loop with a constant bound,"
              + " or make each level a transition.");
    }
    noteAsserts(declaration);
    Map<Element, Value> locals = bind(declaration, tree.getParameters(), arguments, Map.of());
    return in.enter(
        entry,
        call,
        new Frame(Program.owner(method), self),
        locals,
        () -> {
          Value result =
              in.unlessThrown(
                  semantics.statements.body(
                      Program.child(declaration, tree.getBody()),
                      method.getReturnType().getKind() != TypeKind.VOID));
          if (self instanceof Value.Draft draft && method.getKind() == ElementKind.CONSTRUCTOR) {
            semantics.constructors.assignComponents(draft, declaration);
          }
          return semantics.casts.convert(result, method.getReturnType(), call);
        });
  }

  private Map<Element, Value> bind(
      TreePath code,
      List<? extends VariableTree> parameters,
      List<Value> arguments,
      Map<Element, Value> captured) {
    if (parameters.size() != arguments.size()) {
      throw new Refusal.BrokenJava();
    }
    Map<Element, Value> locals = new HashMap<>(captured);
    for (int i = 0; i < parameters.size(); i++) {
      Element parameter = in.program.element(Program.child(code, parameters.get(i)));
      locals.put(
          parameter,
          Statements.kept(semantics.casts.convert(arguments.get(i), parameter.asType(), code)));
    }
    return locals;
  }

  private void noteAsserts(TreePath code) {
    if (in.program.checkAndFindAssert(code) && in.context().mode() == Context.Mode.TRANSITION) {
      in.transition().noteAssert();
    }
  }

  /** Applies a lambda or a method reference. */
  Value apply(Value function, List<Value> arguments, TreePath call) {
    return in.flow.forEachCase(
        in.nonNull(function, call),
        plain -> {
          if (!(plain instanceof Value.Closure closure)) {
            throw new Refusal(
                Tag.UNSUPPORTED_JAVA,
                "Only a lambda or a method reference can be passed here. Write one, such as p ->"
                    + " p.ready.");
          }
          TreePath code = closure.code();
          if (!(code.getLeaf() instanceof LambdaExpressionTree lambda)) {
            return in.attempt(
                code,
                () ->
                    semantics.casts.convert(
                        reference(closure, arguments),
                        in.program.dispatch.descriptor(code).getReturnType(),
                        code));
          }
          noteAsserts(code);
          // The JVM casts the arguments and boxes the result, whether or not anything reads them.
          ExecutableType descriptor = in.program.dispatch.descriptor(code);
          Map<Element, Value> locals =
              bind(code, lambda.getParameters(), arguments, closure.locals());
          for (int i = 0; i < arguments.size(); i++) {
            semantics.casts.implicit(arguments.get(i), descriptor.getParameterTypes().get(i));
          }
          Value result =
              in.enter(
                  lambda,
                  call,
                  closure.frame(),
                  locals,
                  () ->
                      lambda.getBody() instanceof BlockTree block
                          ? semantics.statements.body(
                              Program.child(code, block), returnsValue(block))
                          : semantics.expressions.evaluate(code, lambda.getBody()));
          return semantics.casts.convert(
              semantics.casts.implicit(result, descriptor.getReturnType()),
              descriptor.getReturnType(),
              code);
        });
  }

  private static boolean returnsValue(BlockTree body) {
    return Boolean.TRUE.equals(
        new TreeScanner<Boolean, @Nullable Void>() {
          @Override
          public Boolean visitReturn(ReturnTree exit, @Nullable Void unused) {
            return exit.getExpression() != null;
          }

          @Override
          public Boolean visitLambdaExpression(LambdaExpressionTree inner, @Nullable Void unused) {
            return false;
          }

          @Override
          public Boolean reduce(@Nullable Boolean one, @Nullable Boolean other) {
            return Boolean.TRUE.equals(one) || Boolean.TRUE.equals(other);
          }
        }.scan(body, null));
  }

  private Value reference(Value.Closure closure, List<Value> arguments) {
    TreePath code = closure.code();
    ExecutableElement method = (ExecutableElement) in.program.element(code);
    Expressions.requireModelled(method.getReturnType());
    boolean takesReceiver =
        method.getKind() != ElementKind.CONSTRUCTOR
            && !Program.isStatic(method)
            && closure.receiver() == null;
    List<Value> packed =
        Varargs.ofReference(
            in.program, code, method, arguments.subList(takesReceiver ? 1 : 0, arguments.size()));
    List<Value> passed =
        IntStream.range(0, packed.size())
            .mapToObj(i -> convertAll(packed.get(i), method.getParameters().get(i).asType(), code))
            .toList();
    if (method.getKind() == ElementKind.CONSTRUCTOR) {
      return semantics.constructors.create(method, false, () -> passed, code);
    }
    Value receiver =
        takesReceiver
            ? arguments.get(0)
            : requireNonNullElse(closure.receiver(), Value.Absent.VOID);
    return invoke(
        method,
        receiver,
        !Program.isKeyword(
            ((MemberReferenceTree) code.getLeaf()).getQualifierExpression(), "super"),
        passed,
        code);
  }

  private Value convertAll(Value argument, TypeMirror type, TreePath at) {
    return argument instanceof Value.Items items && type instanceof ArrayType array
        ? new Value.Items(
            items.items().stream()
                .map(item -> semantics.casts.convert(item, array.getComponentType(), at))
                .toList())
        : semantics.casts.convert(argument, type, at);
  }
}
