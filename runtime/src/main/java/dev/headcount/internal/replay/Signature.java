package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.spec.Site;
import java.lang.invoke.MethodHandle;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A method of one instance, with the values that each of its parameters may take. */
final class Signature {
  /**
   * The values of a parameter, numbered from min to max.
   *
   * @param processes for a process parameter, the process that each number stands for
   * @param show as for a {@link Chooser}
   */
  record Range(
      long min,
      long max,
      @Nullable List<Integer> processes,
      @Nullable LongFunction<String> show,
      Codec codec) {
    long leaf(long value) {
      return processes == null ? value : processes.get((int) value);
    }
  }

  final MethodHandle handle;
  final List<Range> ranges;

  /** The JVM says which processes fit. */
  Signature(Site site, Action method, Bytecode code, Population population) {
    handle = code.method(site, method.parameterTypes());
    ranges =
        method.parameters().stream()
            .map(parameter -> range(parameter.type(), code, population))
            .toList();
  }

  private static Range range(Type type, Bytecode code, Population population) {
    Codec codec = code.codec(type);
    if (type instanceof Type.Int number) {
      return number.isLong()
          ? new Range(Long.MIN_VALUE, Long.MAX_VALUE, null, null, codec)
          : new Range(Integer.MIN_VALUE, Integer.MAX_VALUE, null, null, codec);
    }
    if (type instanceof Type.Reference reference) {
      Class<?> wanted = code.type(reference.className());
      List<Integer> fitting =
          IntStream.range(0, population.size())
              .filter(number -> wanted.isInstance(population.process(number)))
              .boxed()
              .toList();
      return new Range(
          0, fitting.size() - 1L, fitting, value -> text(type, fitting.get((int) value)), codec);
    }
    int size = type instanceof Type.Enumeration constants ? constants.constants().size() : 2;
    return new Range(0, size - 1L, null, value -> text(type, value), codec);
  }

  /** An argument as a run writes it. */
  static String text(Type type, long leaf) {
    return type instanceof Type.Enumeration enumeration
        ? enumeration.constants().get((int) leaf)
        : type instanceof Type.Bool ? String.valueOf(leaf == 1) : String.valueOf(leaf);
  }
}
