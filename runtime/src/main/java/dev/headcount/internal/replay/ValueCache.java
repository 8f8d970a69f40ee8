package dev.headcount.internal.replay;

import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** The objects that one machine has for the codes of one type of value. */
final class ValueCache {
  private final Column.Codes codes;
  private final Codec codec;
  private final Population population;
  private final IdentityHashMap<Object, Integer> known = new IdentityHashMap<>(4);
  private @Nullable Object[] objects = {};

  ValueCache(Column.Codes codes, Bytecode code, Population population) {
    this.codes = codes;
    this.codec = code.codec(codes.type);
    this.population = population;
  }

  int code(@Nullable Object value) {
    if (codes.isDirect) {
      return (int) codec.leaf(value, population);
    }
    Integer seen = known.get(value);
    if (seen != null) {
      return seen;
    }
    int code = codes.code(codec.encode(value, population));
    if (value != null && (code >= objects.length || objects[code] == null)) {
      keep(code, value);
    }
    return code;
  }

  @Nullable Object value(long code) {
    if (codes.isDirect) {
      return codec.value(code, population);
    }
    if (code < objects.length && objects[(int) code] != null) {
      return objects[(int) code];
    }
    Object value = codec.decode(codes.leaves(code), population);
    if (value != null) {
      keep((int) code, value);
    }
    return value;
  }

  private void keep(int code, Object value) {
    objects = code < objects.length ? objects : Arrays.copyOf(objects, 2 * code + 2);
    objects[code] = value;
    known.put(value, code);
  }
}
