package dev.headcount.internal.replay;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Gives a model's classes a stream that goes nowhere in place of {@code System.out} and {@code
 * System.err}. The real ones belong to all threads, and are left alone.
 */
public final class Silence {
  /** It is public for rewritten code. */
  public static final PrintStream STREAM =
      new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);

  private static final String SYSTEM = Type.getInternalName(System.class);
  private static final int CLASS_TAG = 7;
  private static final int FIELD_TAG = 9;
  private static final int MOST_CLASSES = 200;

  private Silence() {}

  /**
   * Whether a class, or one that it leads to, may print or has an {@code assert}, and so must be
   * loaded again.
   */
  static boolean isNeeded(String className, ClassLoader loader) {
    List<String> names = new ArrayList<>(List.of(className.replace('.', '/')));
    for (int i = 0; i < names.size() && i < MOST_CLASSES; i++) {
      try (InputStream in = loader.getResourceAsStream(names.get(i) + ".class")) {
        if (in != null) {
          ClassReader reader = ClassFiles.reader(in.readAllBytes());
          if (prints(reader) || asserts(reader)) {
            return true;
          }
          constants(reader, CLASS_TAG)
              .mapToObj(offset -> reader.readUTF8(offset, new char[reader.getMaxStringLength()]))
              .filter(name -> !name.matches("(\\[|javax?/|dev/headcount/([A-Z]|internal/)).*"))
              .filter(name -> !names.contains(name))
              .forEachOrdered(names::add);
        }
      } catch (IOException e) {
        throw Bytecode.differs(e);
      }
    }
    return names.size() > MOST_CLASSES;
  }

  /** The only fields of {@code System} are its streams. */
  private static boolean prints(ClassReader reader) {
    char[] buffer = new char[reader.getMaxStringLength()];
    return constants(reader, FIELD_TAG)
        .anyMatch(offset -> reader.readClass(offset, buffer).equals(SYSTEM));
  }

  private static boolean asserts(ClassReader reader) {
    char[] buffer = new char[reader.getMaxStringLength()];
    return constants(reader, FIELD_TAG)
        .map(offset -> reader.getItem(reader.readUnsignedShort(offset + 2)))
        .anyMatch(
            nameAndType -> reader.readUTF8(nameAndType, buffer).equals("$assertionsDisabled"));
  }

  private static IntStream constants(ClassReader reader, int tag) {
    return IntStream.range(1, reader.getItemCount())
        .map(reader::getItem)
        .filter(offset -> offset > 0 && reader.readByte(offset - 1) == tag);
  }

  static byte[] addTo(byte[] classFile) {
    if (!prints(ClassFiles.reader(classFile))) {
      return classFile;
    }
    return ClassFiles.rewrite(
        classFile,
        next ->
            new MethodVisitor(Opcodes.ASM9, next) {
              @Override
              public void visitFieldInsn(int opcode, String owner, String name, String type) {
                if (owner.equals(SYSTEM) && (name.equals("out") || name.equals("err"))) {
                  super.visitFieldInsn(opcode, Type.getInternalName(Silence.class), "STREAM", type);
                } else {
                  super.visitFieldInsn(opcode, owner, name, type);
                }
              }
            });
  }
}
