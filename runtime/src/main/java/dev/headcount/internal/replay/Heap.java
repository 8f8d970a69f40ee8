package dev.headcount.internal.replay;

import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The objects of one instance, whose fields can be read as a state and set to one. */
final class Heap {
  private final Slot[] slots;

  /** What the fields hold, or null if the user's code has run since they were read. */
  private int @Nullable [] current;

  Heap(Bytecode code, Layout layout, Object protocol, Population population) {
    IdentityHashMap<Column.Codes, ValueCache> caches = new IdentityHashMap<>();
    Function<Column.Codes, ValueCache> cache =
        codes -> caches.computeIfAbsent(codes, key -> new ValueCache(key, code, population));
    slots = new Slot[layout.width()];
    for (int cell = 0; cell < slots.length; cell++) {
      Column column = layout.column(cell);
      Field field = code.field(column.field.site());
      Object owner = Objects.requireNonNullElse(population.process(layout.owner(cell)), protocol);
      Supplier<Slot> making =
          () ->
              Slot.of(column, field, owner, cache.apply(column.first), cache.apply(column.second));
      slots[cell] =
          Slot.isUnset(column, field, owner) ? new Slot.Late(field, owner, making) : making.get();
    }
  }

  /** From now on, each field must have its value. */
  void settle() {
    Arrays.setAll(
        slots, cell -> slots[cell] instanceof Slot.Late late ? late.settled() : slots[cell]);
  }

  /** Notes that the user's code may have written to the fields. */
  void touch() {
    current = null;
  }

  /** The result must not be changed. */
  int[] state() {
    current = current == null ? read(0, slots.length) : current;
    return current;
  }

  void restore(int[] state) {
    int[] old = state();
    current = null;
    write(0, old, state);
    current = state;
  }

  /** The cells in a range. */
  int[] read(int from, int to) {
    int[] codes = new int[to - from];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = slots[from + i].read();
    }
    return codes;
  }

  /** Sets the cells from one on, which now hold the old codes. */
  void write(int from, int[] old, int[] codes) {
    for (int i = 0; i < codes.length; i++) {
      if (old[i] != codes[i]) {
        slots[from + i].write(old[i], codes[i]);
      }
    }
  }
}
