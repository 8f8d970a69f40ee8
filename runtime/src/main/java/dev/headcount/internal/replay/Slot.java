package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Type;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes one field of one object as the code of its {@link Column}. A collection is
 * changed in place, since the model may have it in a variable.
 */
abstract class Slot {
  abstract int read();

  /** The old code must be what {@link #read} would give. */
  abstract void write(int old, int code);

  static Slot of(Column column, Field field, Object owner, ValueCache first, ValueCache second) {
    return switch (column.shape) {
      case VALUE ->
          field.getType() == int.class && column.first.type.equals(new Type.Int(false))
              ? new OfInt(field, owner)
              : new OfValue(field, owner, first);
      case SET -> new OfSet(column, field, owner, first);
      case MAP -> new OfMap(column, field, owner, first, second);
      case ARRAY -> new OfArray(column, field, owner, first);
    };
  }

  /** Whether the {@code void} {@code @Initial} has yet to give a field its first value. */
  static boolean isUnset(Column column, Field field, Object owner) {
    return (column.shape != Column.Shape.VALUE || column.field.type() instanceof Type.Enumeration)
        && Bytecode.get(field, owner) == null;
  }

  /**
   * A field that is null until the {@code void} {@code @Initial} assigns it, perhaps in a round.
   */
  static final class Late extends Slot {
    private static final int UNSET = -1;

    private final Field field;
    private final Object owner;
    private final Supplier<Slot> making;
    private @Nullable Object held;
    private @Nullable Slot slot;

    Late(Field field, Object owner, Supplier<Slot> making) {
      this.field = field;
      this.owner = owner;
      this.making = making;
    }

    /** The slot for what the field holds now. */
    Slot settled() {
      Object value = Bytecode.get(field, owner);
      slot = slot == null || value != held ? making.get() : slot;
      held = value;
      return slot;
    }

    @Override
    int read() {
      return Bytecode.get(field, owner) == null ? UNSET : settled().read();
    }

    /** A round takes a member's first value away, and gives the same back. */
    @Override
    void write(int old, int code) {
      if (old == UNSET || code == UNSET) {
        Bytecode.set(field, owner, code == UNSET ? null : held);
      } else {
        settled().write(old, code);
      }
    }
  }

  static boolean areSame(@Nullable Object[] left, @Nullable Object[] right) {
    if (left.length != right.length) {
      return false;
    }
    for (int i = 0; i < left.length; i++) {
      if (left[i] != right[i]) {
        return false;
      }
    }
    return true;
  }

  private static final class OfInt extends Slot {
    private final Field field;
    private final Object owner;

    OfInt(Field field, Object owner) {
      this.field = field;
      this.owner = owner;
    }

    @Override
    int read() {
      try {
        return field.getInt(owner);
      } catch (IllegalAccessException e) {
        throw Bytecode.differs(e);
      }
    }

    @Override
    void write(int old, int code) {
      Bytecode.set(field, owner, code);
    }
  }

  private static final class OfValue extends Slot {
    private final Field field;
    private final Object owner;
    private final ValueCache values;
    private @Nullable Object last = new Object();
    private int lastCode;

    OfValue(Field field, Object owner, ValueCache values) {
      this.field = field;
      this.owner = owner;
      this.values = values;
    }

    @Override
    int read() {
      Object value = Bytecode.get(field, owner);
      if (value != last) {
        lastCode = values.code(value);
        last = value;
      }
      return lastCode;
    }

    @Override
    void write(int old, int code) {
      last = values.value(code);
      lastCode = code;
      Bytecode.set(field, owner, last);
    }
  }

  /** Most steps leave most collections alone, which shows in the identity of what they hold. */
  private abstract static class OfCollection<C> extends Slot {
    final Column column;
    final C collection;
    private final Field field;
    private final Object owner;
    private @Nullable Object @Nullable [] last;
    private int lastCode;

    @SuppressWarnings("unchecked") // The class is checked, and its arguments are all Object.
    OfCollection(Column column, Field field, Object owner, Class<?> kind) {
      this.column = column;
      this.field = field;
      this.owner = owner;
      Object held = Bytecode.get(field, owner);
      if (held == null || !kind.isInstance(held)) {
        throw Bytecode.differs(field.getName() + " has another type");
      }
      this.collection = (C) held;
    }

    abstract @Nullable Object[] objects();

    abstract long[] codes(@Nullable Object[] objects);

    abstract void change(long[] from, long[] to);

    @Override
    final int read() {
      if (Bytecode.get(field, owner) != collection) {
        throw Bytecode.differs(field.getName() + " is assigned again");
      }
      @Nullable Object[] objects = objects();
      if (last == null || !areSame(objects, last)) {
        lastCode = column.contents.number(codes(objects));
        last = objects;
      }
      return lastCode;
    }

    @Override
    final void write(int old, int code) {
      change(column.contents.row(old), column.contents.row(code));
      last = objects();
      lastCode = code;
    }
  }

  private static final class OfSet extends OfCollection<Set<@Nullable Object>> {
    private static final Object[] NONE = {};
    private final ValueCache elements;

    OfSet(Column column, Field field, Object owner, ValueCache elements) {
      super(column, field, owner, Set.class);
      this.elements = elements;
    }

    @Override
    @Nullable Object[] objects() {
      return collection.isEmpty() ? NONE : collection.toArray();
    }

    @Override
    long[] codes(@Nullable Object[] objects) {
      long[] codes = new long[objects.length];
      for (int i = 0; i < codes.length; i++) {
        codes[i] = elements.code(objects[i]);
      }
      Arrays.sort(codes);
      return codes;
    }

    @Override
    void change(long[] from, long[] to) {
      int i = 0;
      int j = 0;
      while (i < from.length || j < to.length) {
        if (j == to.length || (i < from.length && from[i] < to[j])) {
          collection.remove(elements.value(from[i++]));
        } else if (i == from.length || to[j] < from[i]) {
          collection.add(elements.value(to[j++]));
        } else {
          i++;
          j++;
        }
      }
      if (collection.size() != to.length) {
        throw new ReplayMismatch(column.field.name() + " does not compare its elements by value");
      }
    }
  }

  private static final class OfMap extends OfCollection<Map<@Nullable Object, @Nullable Object>> {
    private final ValueCache keys;
    private final ValueCache values;

    OfMap(Column column, Field field, Object owner, ValueCache keys, ValueCache values) {
      super(column, field, owner, Map.class);
      this.keys = keys;
      this.values = values;
    }

    @Override
    @Nullable Object[] objects() {
      @Nullable Object[] objects = new Object[2 * collection.size()];
      int next = 0;
      for (Map.Entry<@Nullable Object, @Nullable Object> entry : collection.entrySet()) {
        objects[next++] = entry.getKey();
        objects[next++] = entry.getValue();
      }
      return objects;
    }

    @Override
    long[] codes(@Nullable Object[] objects) {
      long[] pairs = new long[objects.length / 2];
      for (int i = 0; i < pairs.length; i++) {
        pairs[i] =
            (long) keys.code(objects[2 * i]) << Integer.SIZE
                | Integer.toUnsignedLong(values.code(objects[2 * i + 1]));
      }
      Arrays.sort(pairs);
      long[] codes = new long[objects.length];
      for (int i = 0; i < pairs.length; i++) {
        codes[2 * i] = pairs[i] >> Integer.SIZE;
        codes[2 * i + 1] = (int) pairs[i];
      }
      return codes;
    }

    @Override
    void change(long[] from, long[] to) {
      collection.clear();
      for (int i = 0; i < to.length; i += 2) {
        collection.put(keys.value(to[i]), values.value(to[i + 1]));
      }
    }
  }

  private static final class OfArray extends OfCollection<Object> {
    private final ValueCache items;

    OfArray(Column column, Field field, Object owner, ValueCache items) {
      super(column, field, owner, Object.class);
      this.items = items;
      if (!collection.getClass().isArray()
          || Array.getLength(collection) * column.first.isProcess.length
              != column.field.type().width()) {
        throw Bytecode.differs(field.getName() + " has another length");
      }
    }

    @Override
    @Nullable Object[] objects() {
      @Nullable Object[] objects = new Object[Array.getLength(collection)];
      for (int i = 0; i < objects.length; i++) {
        objects[i] = collection instanceof int[] ints ? ints[i] : Array.get(collection, i);
      }
      return objects;
    }

    @Override
    long[] codes(@Nullable Object[] objects) {
      long[] codes = new long[objects.length];
      Arrays.setAll(codes, i -> items.code(objects[i]));
      return codes;
    }

    @Override
    void change(long[] from, long[] to) {
      for (int i = 0; i < to.length; i++) {
        if (from[i] != to[i]) {
          Array.set(collection, i, items.value(to[i]));
        }
      }
    }
  }
}
