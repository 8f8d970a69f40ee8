package dev.headcount.internal.replay;

import java.util.Arrays;

/** Tells what a model threw from what went wrong around it. Only the first is a violation. */
final class Blame {
  private Blame() {}

  /** Throws unless the model's own code threw this, or the JDK on its behalf. */
  static void requireModel(Throwable thrown) {
    if (thrown instanceof ReplayMismatch mismatch) {
      throw mismatch;
    }
    if (thrown instanceof VirtualMachineError error) {
      throw error;
    }
    if (thrown instanceof LinkageError || isOurs(thrown)) {
      throw mismatch(thrown);
    }
  }

  /** A division by zero is the model's, though {@link ExactArithmetic} carries it out. */
  private static boolean isOurs(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        .map(StackTraceElement::getClassName)
        .filter(name -> !name.startsWith("java.") && !name.startsWith("jdk."))
        .filter(name -> !name.equals(ExactArithmetic.class.getName()))
        .limit(1)
        .anyMatch(name -> name.startsWith(Blame.class.getPackageName() + "."));
  }

  static ReplayMismatch mismatch(Throwable thrown) {
    return new ReplayMismatch(
        "the model threw "
            + (thrown instanceof ExceptionInInitializerError
                ? thrown.getCause() + " while a class was initialized"
                : thrown),
        thrown);
  }
}
