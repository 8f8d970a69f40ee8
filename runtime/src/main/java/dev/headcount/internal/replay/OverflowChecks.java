package dev.headcount.internal.replay;

import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Rewrites a method so that its arithmetic goes through {@link ExactArithmetic}. */
final class OverflowChecks extends MethodVisitor {
  private static final String EXACT = Type.getInternalName(ExactArithmetic.class);

  /** The JDK's methods that can overflow, each with the one that stands in for it. */
  private static final Map<String, String> EXACT_METHODS =
      Map.ofEntries(
          Map.entry("java/lang/Math.abs", "abs"),
          Map.entry("java/lang/Math.floorDiv", "floorDiv"),
          Map.entry("java/lang/Math.addExact", "add"),
          Map.entry("java/lang/Math.subtractExact", "subtract"),
          Map.entry("java/lang/Math.multiplyExact", "multiply"),
          Map.entry("java/lang/Math.negateExact", "negate"),
          Map.entry("java/lang/Math.toIntExact", "toInt"),
          Map.entry("java/lang/Integer.sum", "add"),
          Map.entry("java/lang/Long.sum", "add"),
          Map.entry("java/lang/Long.intValue", "toInt"),
          Map.entry("java/util/stream/IntStream.sum", "sum"),
          Map.entry("java/util/stream/LongStream.sum", "sum"));

  private static final Set<String> SIGNATURES =
      Arrays.stream(ExactArithmetic.class.getMethods())
          .map(method -> method.getName() + Type.getMethodDescriptor(method))
          .collect(Collectors.toSet());

  private OverflowChecks(MethodVisitor next) {
    super(Opcodes.ASM9, next);
  }

  static byte[] addTo(byte[] classFile) {
    return ClassFiles.rewrite(classFile, OverflowChecks::new);
  }

  @Override
  public void visitInsn(int opcode) {
    switch (opcode) {
      case Opcodes.IADD -> call("add", "(II)I");
      case Opcodes.ISUB -> call("subtract", "(II)I");
      case Opcodes.IMUL -> call("multiply", "(II)I");
      case Opcodes.IDIV -> call("divide", "(II)I");
      case Opcodes.INEG -> call("negate", "(I)I");
      case Opcodes.LADD -> call("add", "(JJ)J");
      case Opcodes.LSUB -> call("subtract", "(JJ)J");
      case Opcodes.LMUL -> call("multiply", "(JJ)J");
      case Opcodes.LDIV -> call("divide", "(JJ)J");
      case Opcodes.LNEG -> call("negate", "(J)J");
      case Opcodes.L2I -> call("toInt", "(J)I");
      default -> super.visitInsn(opcode);
    }
  }

  @Override
  public void visitIincInsn(int local, int increment) {
    super.visitVarInsn(Opcodes.ILOAD, local);
    super.visitLdcInsn(increment);
    visitInsn(Opcodes.IADD);
    super.visitVarInsn(Opcodes.ISTORE, local);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean isInterface) {
    Handle exact = exact(opcode == Opcodes.INVOKESTATIC, owner, name, descriptor);
    if (exact == null) {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    } else {
      call(exact.getName(), exact.getDesc());
    }
  }

  /** A method reference such as {@code Math::abs}. */
  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    Object[] checked = arguments.clone();
    for (int i = 0; i < checked.length; i++) {
      if (checked[i] instanceof Handle method) {
        boolean isStatic = method.getTag() == Opcodes.H_INVOKESTATIC;
        Handle exact = exact(isStatic, method.getOwner(), method.getName(), method.getDesc());
        checked[i] = exact == null ? method : exact;
      }
    }
    super.visitInvokeDynamicInsn(name, descriptor, bootstrap, checked);
  }

  private static @Nullable Handle exact(
      boolean isStatic, String owner, String name, String descriptor) {
    String exact = EXACT_METHODS.get(owner + "." + name);
    String withReceiver = isStatic ? descriptor : "(L" + owner + ";" + descriptor.substring(1);
    return exact != null && SIGNATURES.contains(exact + withReceiver)
        ? new Handle(Opcodes.H_INVOKESTATIC, EXACT, exact, withReceiver, false)
        : null;
  }

  private void call(String name, String descriptor) {
    super.visitMethodInsn(Opcodes.INVOKESTATIC, EXACT, name, descriptor, false);
  }
}
