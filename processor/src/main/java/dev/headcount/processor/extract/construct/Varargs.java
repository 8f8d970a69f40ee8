package dev.headcount.processor.extract.construct;

import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.util.TreePath;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.source.Program;
import dev.headcount.processor.extract.source.Refusal;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.ExecutableType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/**
 * Packs the trailing arguments of a call into an array, as javac does. That depends on static types
 * alone: on the method that the call names, and not on the one that overrides it.
 */
final class Varargs {
  private Varargs() {}

  /** The arguments as the method or constructor gets them from a call or a {@code new}. */
  static List<Value> ofCall(
      Program program, TreePath call, ExecutableElement callee, List<Value> arguments) {
    return pack(
        callee,
        arguments,
        () -> {
          if (call.getLeaf() instanceof MethodInvocationTree invocation) {
            return isArrayFor(
                program,
                program.type(Program.child(call, last(invocation.getArguments()))),
                program.type(Program.child(call, invocation.getMethodSelect())));
          }
          return isArrayFor(
              program,
              program.type(
                  Program.child(call, last(((NewClassTree) call.getLeaf()).getArguments()))),
              program.types.asMemberOf((DeclaredType) program.type(call), callee));
        });
  }

  /** The arguments as the method or constructor gets them through a method reference. */
  static List<Value> ofReference(
      Program program, TreePath reference, ExecutableElement callee, List<Value> arguments) {
    return pack(
        callee,
        arguments,
        () -> {
          if (!(last(arguments) instanceof Value.Items
              || last(arguments) instanceof Value.Either)) {
            return false;
          }
          // Inference decides the rest, and javac does not tell how.
          if (isGeneric(last(callee.getParameters()).asType())) {
            throw new Refusal(
                Tag.UNSUPPORTED_JAVA,
                "Headcount cannot tell whether this reference wraps its array in another. Write a"
                    + " lambda.");
          }

          return isArrayFor(
              program,
              last(program.dispatch.descriptor(reference).getParameterTypes()),
              callee.asType());
        });
  }

  private static List<Value> pack(
      ExecutableElement callee, List<Value> arguments, BooleanSupplier lastIsTheArray) {
    int fixed = callee.getParameters().size() - 1;
    if (!callee.isVarArgs() || (arguments.size() == fixed + 1 && lastIsTheArray.getAsBoolean())) {
      return arguments;
    }
    if (arguments.size() < fixed) {
      throw new Refusal.BrokenJava();
    }
    return Stream.concat(
            arguments.stream().limit(fixed),
            Stream.of(new Value.Items(arguments.subList(fixed, arguments.size()))))
        .toList();
  }

  /**
   * Whether an argument can be the last parameter itself. An {@code int[]} is no {@code Object[]}.
   */
  private static boolean isArrayFor(Program program, TypeMirror argument, TypeMirror signature) {
    return program.types.isAssignable(
        argument, program.types.erasure(last(((ExecutableType) signature).getParameterTypes())));
  }

  private static boolean isGeneric(TypeMirror type) {
    return type instanceof ArrayType array
        ? isGeneric(array.getComponentType())
        : type.getKind() == TypeKind.TYPEVAR;
  }

  private static <T> T last(List<? extends T> list) {
    return list.get(list.size() - 1);
  }
}
