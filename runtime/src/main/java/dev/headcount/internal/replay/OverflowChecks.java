package dev.headcount.internal.replay;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Rewrites a method so that its int arithmetic goes through {@link ExactArithmetic}. */
final class OverflowChecks extends MethodVisitor {
  private static final String EXACT = Type.getInternalName(ExactArithmetic.class);
  private static final Set<String> IN_MATH =
      Set.of("java/lang/Math.abs(I)I", "java/lang/Math.floorDiv(II)I");
  private static final int VERSION_OFFSET = 6;

  private OverflowChecks(MethodVisitor next) {
    super(Opcodes.ASM9, next);
  }

  static byte[] addTo(byte[] classFile) {
    // ASM refuses versions that it does not know, though nothing that matters here changes with
    // them.
    short version = ByteBuffer.wrap(classFile).getShort(VERSION_OFFSET);
    ClassReader reader =
        new ClassReader(withVersion(classFile, (short) Math.min(version, Opcodes.V17)));
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access,
              String name,
              String descriptor,
              @Nullable String signature,
              String @Nullable [] exceptions) {
            return new OverflowChecks(
                super.visitMethod(access, name, descriptor, signature, exceptions));
          }
        },
        0);
    return withVersion(writer.toByteArray(), version);
  }

  private static byte[] withVersion(byte[] classFile, short version) {
    byte[] copy = classFile.clone();
    ByteBuffer.wrap(copy).putShort(VERSION_OFFSET, version);
    return copy;
  }

  @Override
  public void visitInsn(int opcode) {
    switch (opcode) {
      case Opcodes.IADD -> call("add", "(II)I");
      case Opcodes.ISUB -> call("subtract", "(II)I");
      case Opcodes.IMUL -> call("multiply", "(II)I");
      case Opcodes.IDIV -> call("divide", "(II)I");
      case Opcodes.INEG -> call("negate", "(I)I");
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
    super.visitMethodInsn(
        opcode,
        canOverflow(owner, name, descriptor) ? EXACT : owner,
        name,
        descriptor,
        isInterface);
  }

  /** A method reference such as {@code Math::abs}. */
  @Override
  public void visitInvokeDynamicInsn(
      String name, String descriptor, Handle bootstrap, Object... arguments) {
    super.visitInvokeDynamicInsn(
        name,
        descriptor,
        bootstrap,
        Arrays.stream(arguments)
            .map(
                argument ->
                    argument instanceof Handle method
                            && canOverflow(method.getOwner(), method.getName(), method.getDesc())
                        ? new Handle(
                            method.getTag(), EXACT, method.getName(), method.getDesc(), false)
                        : argument)
            .toArray());
  }

  private static boolean canOverflow(String owner, String name, String descriptor) {
    return IN_MATH.contains(owner + "." + name + descriptor);
  }

  private void call(String name, String descriptor) {
    super.visitMethodInsn(Opcodes.INVOKESTATIC, EXACT, name, descriptor, false);
  }
}
