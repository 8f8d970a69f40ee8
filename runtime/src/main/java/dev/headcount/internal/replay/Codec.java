package dev.headcount.internal.replay;

import static dev.headcount.internal.logic.FirstOrder.NULL;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.relational.Type;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the objects of one type of value into leaves, and back. It has no state. */
final class Codec {
  /** A variant of a union, with its class if it is a record. */
  private record Case(Type.Form form, @Nullable Class<?> record, int offset, List<Codec> parts) {}

  private final Type type;
  private final long[] blank;
  private final Object[] constants;
  private final List<Case> cases = new ArrayList<>();

  /** It checks that the compiled enums and records are those that were read. */
  Codec(Type type, Bytecode code) {
    this.type = type;
    boolean[] isProcess = Column.leavesOf(Type.Reference.class, type);
    this.blank =
        IntStream.range(0, isProcess.length).mapToLong(i -> isProcess[i] ? -1 : 0).toArray();
    this.constants =
        type instanceof Type.Enumeration enumeration ? constants(enumeration, code) : new Object[0];
    if (type instanceof Type.Union union) {
      for (Type.Variant variant : union.variants()) {
        cases.add(
            new Case(
                variant.form(),
                variant.form() == Type.Form.RECORD ? record(variant, code) : null,
                union.offsetOf(cases.size()),
                variant.components().stream().map(part -> code.codec(part.type())).toList()));
      }
    }
  }

  private static Object[] constants(Type.Enumeration enumeration, Bytecode code) {
    Object[] constants = code.type(enumeration.className()).getEnumConstants();
    if (constants == null
        || !Arrays.stream(constants)
            .map(constant -> ((Enum<?>) constant).name())
            .toList()
            .equals(enumeration.constants())) {
      throw Bytecode.differs(enumeration.className() + " has other constants");
    }
    return constants;
  }

  private static Class<?> record(Type.Variant variant, Bytecode code) {
    Class<?> record = code.type(variant.className());
    if (!record.isRecord()
        || !Population.components(record).stream()
            .map(Field::getName)
            .toList()
            .equals(variant.components().stream().map(Type.Component::name).toList())) {
      throw Bytecode.differs(variant.className() + " has other components");
    }
    return record;
  }

  long[] encode(@Nullable Object value, Population population) {
    long[] leaves = blank.clone();
    encode(value, population, leaves, 0);
    return leaves;
  }

  private void encode(@Nullable Object value, Population population, long[] leaves, int from) {
    if (cases.isEmpty()) {
      leaves[from] = leaf(value, population);
      return;
    }
    int number = variantOf(value);
    Case variant = cases.get(number);
    if (cases.size() > 1) {
      leaves[from] = number;
    }
    int next = from + variant.offset();
    for (int i = 0; i < variant.parts().size(); i++) {
      Object part =
          variant.record() != null
              ? Bytecode.get(Population.components(variant.record()).get(i), requireNonNull(value))
              : value instanceof Optional<?> optional ? optional.orElseThrow() : value;
      variant.parts().get(i).encode(part, population, leaves, next);
      next += variant.parts().get(i).blank.length;
    }
  }

  /** The only leaf of a value that is no union. */
  long leaf(@Nullable Object value, Population population) {
    if (type instanceof Type.Reference) {
      return population.number(value);
    }
    if (value instanceof Enum<?> constant
        && constant.ordinal() < constants.length
        && constants[constant.ordinal()] == constant) {
      return constant.ordinal();
    }
    if (value instanceof Boolean flag && type instanceof Type.Bool) {
      return flag ? 1 : 0;
    }
    if (type instanceof Type.Int number
        && (number.isLong() ? value instanceof Long : value instanceof Integer)) {
      return ((Number) requireNonNull(value)).longValue();
    }
    throw unexpected(value);
  }

  private int variantOf(@Nullable Object value) {
    for (int number = 0; number < cases.size(); number++) {
      Case variant = cases.get(number);
      boolean fits =
          switch (variant.form()) {
            case NULL -> value == null;
            case EMPTY -> value instanceof Optional<?> optional && optional.isEmpty();
            case PRESENT -> value instanceof Optional<?> optional && optional.isPresent();
            case RECORD -> value != null && value.getClass() == variant.record();
            case PLAIN -> value != null;
          };
      if (fits) {
        return number;
      }
    }
    throw unexpected(value);
  }

  private static ReplayMismatch unexpected(@Nullable Object value) {
    return Bytecode.differs(
        "it holds "
            + (value == null ? "null" : "a " + value.getClass().getName())
            + " where none was read");
  }

  /** The value whose only leaf this is. */
  @Nullable Object value(long leaf, Population population) {
    if (type instanceof Type.Int number) {
      return number.isLong() ? (Object) leaf : (Object) (int) leaf;
    }
    if (type instanceof Type.Bool) {
      return leaf == 1;
    }
    return type instanceof Type.Reference ? population.process(leaf) : constants[(int) leaf];
  }

  /** A record's constructor is the user's code, so what it makes is checked. */
  @Nullable Object decode(long[] leaves, Population population) {
    Object value = decode(leaves, 0, population);
    if (!Arrays.equals(encode(value, population), leaves)) {
      throw new ReplayMismatch("a record cannot be made again from its components");
    }
    return value;
  }

  private @Nullable Object decode(long[] leaves, int from, Population population) {
    if (cases.isEmpty()) {
      return value(leaves[from], population);
    }
    Case variant = cases.get(cases.size() > 1 ? (int) leaves[from] : 0);
    @Nullable Object[] parts = new Object[variant.parts().size()];
    int next = from + variant.offset();
    for (int i = 0; i < parts.length; i++) {
      parts[i] = variant.parts().get(i).decode(leaves, next, population);
      next += variant.parts().get(i).blank.length;
    }
    return switch (variant.form()) {
      case NULL -> null;
      case EMPTY -> Optional.empty();
      case PRESENT -> Optional.ofNullable(parts[0]);
      case PLAIN -> parts[0];
      case RECORD -> construct(requireNonNull(variant.record()), parts);
    };
  }

  private static Object construct(Class<?> record, @Nullable Object[] parts) {
    try {
      Constructor<?> canonical =
          record.getDeclaredConstructor(
              Population.components(record).stream().map(Field::getType).toArray(Class<?>[]::new));
      canonical.setAccessible(true);
      return canonical.newInstance(parts);
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw new ReplayMismatch("a " + record.getName() + " cannot be made again", e);
    }
  }
}
