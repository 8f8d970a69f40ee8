package dev.headcount.internal.replay;

import java.nio.ByteBuffer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/** Reads and rewrites class files of any version. */
final class ClassFiles {
  private static final int VERSION_OFFSET = 6;

  private ClassFiles() {}

  /** ASM refuses versions that it does not know, though nothing that matters here changes. */
  static ClassReader reader(byte[] classFile) {
    return new ClassReader(
        withVersion(classFile, (short) Math.min(version(classFile), Opcodes.V17)));
  }

  /** The class with each method's code sent through a visitor. */
  static byte[] rewrite(byte[] classFile, UnaryOperator<MethodVisitor> rewriting) {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    reader(classFile)
        .accept(
            new ClassVisitor(Opcodes.ASM9, writer) {
              @Override
              public MethodVisitor visitMethod(
                  int access,
                  String name,
                  String descriptor,
                  @Nullable String signature,
                  String @Nullable [] exceptions) {
                return rewriting.apply(
                    super.visitMethod(access, name, descriptor, signature, exceptions));
              }
            },
            0);
    return withVersion(writer.toByteArray(), version(classFile));
  }

  private static short version(byte[] classFile) {
    return ByteBuffer.wrap(classFile).getShort(VERSION_OFFSET);
  }

  private static byte[] withVersion(byte[] classFile, short version) {
    byte[] copy = classFile.clone();
    ByteBuffer.wrap(copy).putShort(VERSION_OFFSET, version);
    return copy;
  }
}
