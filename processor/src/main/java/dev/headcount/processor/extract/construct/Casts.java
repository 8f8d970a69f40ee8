package dev.headcount.processor.extract.construct;

import com.sun.source.tree.TypeCastTree;
import com.sun.source.util.TreePath;
import dev.headcount.Group;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Operators;
import dev.headcount.processor.extract.symbolic.Value;
import java.io.PrintStream;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.type.IntersectionType;
import javax.lang.model.type.PrimitiveType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Types;

/** Holds values to their static types, wherever the JVM would check or convert them. */
final class Casts {
  private final Interpreter in;
  private final Semantics semantics;

  Casts(Interpreter in, Semantics semantics) {
    this.in = in;
    this.semantics = semantics;
  }

  /** A cast that the source has. */
  Value explicit(Value value, TypeMirror target, TreePath at) {
    return target.getKind().isPrimitive()
            && value
                .alternatives()
                .allMatch(plain -> plain == Value.Plain.NULL || fits(plain, target))
            && isUnboxed(at)
        ? convert(value, target, at)
        : convert(
            in.require(
                value, plain -> plain == Value.Plain.NULL || isInstance(plain, boxed(target)), at),
            target,
            at);
  }

  /**
   * Whether a cast to a primitive starts from a primitive or its box. From any other type, it asks
   * for the very box.
   */
  private boolean isUnboxed(TreePath cast) {
    return Program.unboxed(
            in.program.type(Program.child(cast, ((TypeCastTree) cast.getLeaf()).getExpression())))
        .isPrimitive();
  }

  private TypeMirror boxed(TypeMirror type) {
    return type.getKind().isPrimitive()
        ? in.program.types.boxedClass((PrimitiveType) type).asType()
        : type;
  }

  /** {@code instanceof}, on one alternative of a value. */
  boolean isInstance(Value plain, TypeMirror type) {
    if (plain instanceof Value.Absent) {
      throw plain.unusable();
    }
    if (plain == Value.Plain.NULL) {
      return false;
    }
    boolean fits = fits(plain, type);
    if (plain instanceof Value.Items
        || plain instanceof Value.Held
        || (!fits && semantics.calls.classOf(plain).isEmpty())) {
      throw new Refusal(
          Tag.UNSUPPORTED_JAVA,
          "Only the class of a process, a record, an enum or a box can be tested. Give the value"
              + " the type "
              + type
              + " from the start.");
    }
    return fits;
  }

  /**
   * A value as a variable of a type takes it. For a primitive it is unboxed, which throws on null,
   * and widened.
   */
  Value convert(Value value, TypeMirror type, TreePath at) {
    if (!type.getKind().isPrimitive() || value instanceof Value.Absent) {
      return value;
    }
    return in.nonNull(value, at)
        .byCases(
            plain ->
                plain instanceof Value.Scalar scalar
                    ? Operators.checked(scalar.term(), type.getKind() == TypeKind.LONG)
                    : plain);
  }

  /** An operand, unboxed. */
  Value operand(Value value, TreePath expression) {
    TypeKind kind = Program.unboxed(in.program.type(expression));
    return kind.isPrimitive()
        ? convert(value, in.program.types.getPrimitiveType(kind), expression)
        : in.nonNull(value, expression);
  }

  /** The value of an expression, which generics may have given a type that it does not have. */
  Value implicit(Value value, TreePath expression) {
    boolean isPassedOn =
        switch (expression.getLeaf().getKind()) {
          case METHOD_INVOCATION, IDENTIFIER, MEMBER_SELECT, ARRAY_ACCESS -> true;
          default -> false;
        };
    if (value instanceof Value.Absent) {
      return value;
    }
    TypeMirror type = in.program.type(expression);
    return convert(isPassedOn ? implicit(value, type) : value, type, expression);
  }

  Value implicit(Value value, TypeMirror type) {
    if (!fits(value, type)) {
      throw new Refusal(
          Tag.UNSUPPORTED_TYPE,
          "This may be no "
              + type
              + " when it runs, or one that is not modelled. Use int, boolean, enums and processes,"
              + " without unchecked casts.");
    }
    return value;
  }

  private boolean fits(Value value, TypeMirror type) {
    if (value instanceof Value.Either either) {
      in.countEvaluation();
      return fits(either.then(), type) && fits(either.otherwise(), type);
    }
    // A lambda that stands for a void method drops what it computes.
    if (value instanceof Value.Absent
        || value == Value.Plain.NULL
        || type.getKind() == TypeKind.VOID) {
      return true;
    }
    if (type.getKind().isPrimitive()) {
      return value instanceof Value.Scalar scalar
          && (scalar.term().isBoolean()
              ? type.getKind() == TypeKind.BOOLEAN
              : type.getKind() == TypeKind.INT || type.getKind() == TypeKind.LONG);
    }
    Types types = in.program.types;
    if (value instanceof Value.Items && types.erasure(type).getKind() == TypeKind.ARRAY) {
      return true;
    }
    if (value instanceof Value.Pipeline || value instanceof Value.Maybe) {
      return Program.classOf(types.erasure(type))
          .filter(
              found ->
                  found
                      .getQualifiedName()
                      .toString()
                      .matches(
                          value instanceof Value.Maybe
                              ? "java.lang.Object|java.util.Optional.*"
                              : "java.util.stream.*Stream"))
          .isPresent();
    }
    TypeMirror actual = typeOf(value);
    return Stream.concat(
            Stream.of(actual),
            actual instanceof IntersectionType both ? both.getBounds().stream() : Stream.of())
        .anyMatch(bound -> types.isSubtype(types.erasure(bound), types.erasure(type)));
  }

  private TypeMirror typeOf(Value value) {
    if (value instanceof Value.Closure closure) {
      return in.program.type(closure.code());
    }
    if (value instanceof Value.Held held) {
      return held.field().asType();
    }
    Class<?> builtIn =
        value instanceof Value.GroupRef
            ? Group.class
            : value instanceof Value.ClassLiteral
                ? Class.class
                : value instanceof Value.Elements elements
                    ? elements.type()
                    : value instanceof Value.View view
                        ? (view.isKeys() ? Set.class : Collection.class)
                        : value == Value.Plain.TEXT
                            ? String.class
                            : value == Value.Plain.CONSOLE
                                ? PrintStream.class
                                : value == Value.Plain.TO_SET
                                    ? java.util.stream.Collector.class
                                    : Object.class;
    return semantics
        .calls
        .classOf(value)
        .orElseGet(() -> in.program.elements.getTypeElement(builtIn.getName()))
        .asType();
  }
}
