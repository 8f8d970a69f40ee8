package dev.headcount.internal.replay;

import org.jspecify.annotations.Nullable;

/** Reads and writes one annotated field as an int: its value, its ordinal, or 0 or 1. */
final class Accessor {
  private final java.lang.reflect.Field member;
  private final Object @Nullable [] values;

  Accessor(java.lang.reflect.Field member) {
    this.member = member;
    this.values =
        member.getType() == boolean.class
            ? new Object[] {false, true}
            : member.getType().getEnumConstants();
  }

  int read(Object target) {
    try {
      Object value = member.get(target);
      if (value == null) {
        throw new ReplayMismatch("the field " + member.getName() + " is null");
      }
      return value instanceof Enum<?> constant
          ? constant.ordinal()
          : value instanceof Boolean flag ? (flag ? 1 : 0) : (Integer) value;
    } catch (IllegalAccessException | ClassCastException e) {
      throw Bytecode.differs(e);
    }
  }

  void write(Object target, int value) {
    try {
      member.set(target, values == null ? (Object) value : values[value]);
    } catch (IllegalAccessException e) {
      throw Bytecode.differs(e);
    }
  }
}
