package dev.headcount.processor.extract.construct;

import com.sun.source.util.TreePath;
import dev.headcount.Group;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Interpreter;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.stream.Stream;
import javax.lang.model.type.IntersectionType;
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
  Value explicit(Value value, TypeMirror target) {
    return in.forEachCase(
        value,
        plain -> {
          if (plain instanceof Value.Items || !fits(plain, target)) {
            throw new Refusal(
                Tag.UNSUPPORTED_JAVA,
                "This cast may throw, and exceptions are not modelled. Give the value the type "
                    + target
                    + " from the start.");
          }
          return plain;
        });
  }

  /** The value of an expression, which generics may have given a type that it does not have. */
  Value implicit(Value value, TreePath expression) {
    boolean isPassedOn =
        switch (expression.getLeaf().getKind()) {
          case METHOD_INVOCATION, IDENTIFIER, MEMBER_SELECT, ARRAY_ACCESS -> true;
          default -> false;
        };
    return isPassedOn && !(value instanceof Value.Absent)
        ? implicit(value, in.program.type(expression))
        : value;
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
    if (value instanceof Value.Absent || type.getKind() == TypeKind.VOID) {
      return true;
    }
    if (type.getKind().isPrimitive()) {
      return value instanceof Value.Scalar scalar
          && type.getKind() == (scalar.term().isBoolean() ? TypeKind.BOOLEAN : TypeKind.INT);
    }
    Types types = in.program.types;
    if (value instanceof Value.Items && types.erasure(type).getKind() == TypeKind.ARRAY) {
      return true;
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
    Class<?> builtIn =
        value instanceof Value.GroupRef
            ? Group.class
            : value instanceof Value.ClassLiteral ? Class.class : Object.class;
    return semantics
        .calls
        .classOf(value)
        .orElseGet(() -> in.program.elements.getTypeElement(builtIn.getName()))
        .asType();
  }
}
