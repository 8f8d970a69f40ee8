package dev.headcount.internal.replay;

import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The process objects of one machine, and the order and the text of values that may hold them. */
final class Population {
  private static final ClassValue<List<Field>> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return Arrays.stream(type.getRecordComponents())
              .map(RecordComponent::getName)
              .map(name -> Bytecode.field(type, name))
              .toList();
        }
      };

  private final Layout layout;
  private final List<Object> processes = new ArrayList<>();
  private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();
  private @Nullable Object[] lastUnordered = {};
  private List<?> lastOrdered = List.of();

  Population(Layout layout) {
    this.layout = layout;
  }

  /** The fields of a record. An accessor may have been overridden. */
  static List<Field> components(Class<?> record) {
    return COMPONENTS.get(record);
  }

  void add(Object process) {
    numbers.put(process, processes.size());
    processes.add(process);
  }

  int size() {
    return processes.size();
  }

  @Nullable Object process(long number) {
    return number < 0 ? null : processes.get((int) number);
  }

  int number(@Nullable Object process) {
    Integer number = process == null ? Integer.valueOf(-1) : numbers.get(process);
    if (number == null) {
      throw new ReplayMismatch("the model holds a process that is in no group");
    }
    return number;
  }

  /** A set's elements in order. A search asks for the same ones once for each of them. */
  @SuppressWarnings("unchecked") // They are the set's own elements.
  <T> List<T> inOrder(Set<T> elements) {
    @Nullable Object[] objects = elements.toArray();
    if (!Slot.areSame(objects, lastUnordered)) {
      lastUnordered = objects.clone();
      Arrays.sort(objects, this::compare);
      lastOrdered = Arrays.asList(objects);
    }
    return (List<T>) lastOrdered;
  }

  /** An order on values that does not depend on hash codes, and so is the same in every run. */
  private int compare(@Nullable Object left, @Nullable Object right) {
    if (left == null || right == null) {
      return Boolean.compare(left != null, right != null);
    }
    if (left instanceof Number one && right instanceof Number other) {
      return Long.compare(one.longValue(), other.longValue());
    }
    if (left instanceof Enum<?> one
        && right instanceof Enum<?> other
        && one.getDeclaringClass() == other.getDeclaringClass()) {
      return one.ordinal() - other.ordinal();
    }
    if (left instanceof Optional<?> one && right instanceof Optional<?> other) {
      return compare(one.orElse(null), other.orElse(null));
    }
    if (numbers.containsKey(left) && numbers.containsKey(right)) {
      return number(left) - number(right);
    }
    if (left.getClass() != right.getClass()) {
      return left.getClass().getName().compareTo(right.getClass().getName());
    }
    if (left instanceof Record) {
      for (Field component : components(left.getClass())) {
        int order = compare(Bytecode.get(component, left), Bytecode.get(component, right));
        if (order != 0) {
          return order;
        }
      }
      return 0;
    }
    return left.toString().compareTo(right.toString());
  }

  /** A value as {@link ValueText} writes it, or nothing if it is none. */
  Optional<String> text(@Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return Optional.of(String.valueOf(value));
    }
    if (value instanceof Enum<?> constant) {
      return Optional.of(constant.name());
    }
    if (numbers.containsKey(value)) {
      return Optional.of(layout.text().process(number(value)));
    }
    if (value instanceof Optional<?> optional) {
      return optional.isEmpty()
          ? Optional.of("Optional.empty")
          : text(optional.get()).map(inner -> "Optional[" + inner + "]");
    }
    if (!(value instanceof Record)) {
      return Optional.empty();
    }
    List<String> parts = new ArrayList<>();
    for (Field component : components(value.getClass())) {
      Optional<String> part = text(Bytecode.get(component, value));
      if (part.isEmpty()) {
        return part;
      }
      parts.add(component.getName() + "=" + part.get());
    }
    return Optional.of(value.getClass().getSimpleName() + parts);
  }
}
