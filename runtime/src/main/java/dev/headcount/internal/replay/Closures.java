package dev.headcount.internal.replay;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Tells when two lambdas are the same code with the same captured values. The JVM makes a new
 * object each time that it passes a lambda, so identity would not do.
 */
final class Closures {
  private final IdentityHashMap<Object, Object> ofModel = new IdentityHashMap<>();
  private final Map<Class<?>, Optional<List<Field>>> fields = new HashMap<>();

  /** Notes the protocol, a group or a process: an object whose contents the state decides. */
  void addOfModel(Object object) {
    ofModel.put(object, new Object());
  }

  /** Values with equal keys behave alike in any one state. What may change is equal to nothing. */
  Object key(@Nullable Object value) {
    if (value == null) {
      return List.of();
    }
    if (value instanceof Integer
        || value instanceof Long
        || value instanceof Boolean
        || value instanceof String
        || value instanceof Enum) {
      return value;
    }
    List<Field> captured = fields.computeIfAbsent(value.getClass(), Closures::of).orElse(null);
    if (captured == null || ofModel.containsKey(value)) {
      return ofModel.getOrDefault(value, new Object());
    }
    List<Object> key = new ArrayList<>(List.of(value.getClass()));
    captured.forEach(field -> key.add(key(Bytecode.get(field, value))));
    return key;
  }

  private static Optional<List<Field>> of(Class<?> type) {
    return Optional.<Class<?>>of(type)
        .filter(known -> known.isHidden() || known.isRecord())
        .map(
            known ->
                Arrays.stream(known.getDeclaredFields())
                    .filter(field -> !Modifier.isStatic(field.getModifiers()))
                    .toList())
        .filter(all -> all.stream().allMatch(Field::trySetAccessible));
  }
}
