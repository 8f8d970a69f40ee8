package dev.headcount.processor.differential;

import static java.util.stream.Collectors.toCollection;

import dev.headcount.Group;
import dev.headcount.internal.Execution;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All states and steps of a {@link RandomLiveModel} at one size. It runs the class by itself, so it
 * shares nothing with the product but the hook of the annotations.
 */
final class StateGraph extends Execution {
  static final int NOBODY = -1;

  /** A transition, with its first process if it has one. */
  record Task(String method, int process) {}

  /** A step that changes the state. */
  record Edge(Task task, int target) {}

  /** One annotated field of the protocol, or of a process. */
  record Cell(int owner, Field field) {}

  /** The instance is more than the oracle takes on. */
  static final class TooLarge extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static final class Blocked extends RuntimeException {
    private static final long serialVersionUID = 1;

    Blocked() {
      super(null, null, false, false);
    }
  }

  private static final int MOST_STATES = 2_000;

  final List<Cell> cells = new ArrayList<>();

  /** The value of each cell: an ordinal, a process's number, or a bit for each process in a set. */
  final List<List<Integer>> states = new ArrayList<>();

  /** From each state. */
  final List<Set<Edge>> edges = new ArrayList<>();

  final Map<String, List<Integer>> groups = new LinkedHashMap<>();
  private final Map<List<Integer>, Integer> numbers = new HashMap<>();
  private final Map<String, Method> methods = new HashMap<>();
  private final Map<String, MethodHandle> handles = new HashMap<>();
  private final Map<Object, Supplier<?>> factories = new HashMap<>();
  private final Map<Object, List<Object>> members = new HashMap<>();
  private final List<Object> processes = new ArrayList<>();
  private final Object protocol;

  /** Each choice of the present run: what it takes, and of how many. */
  private final List<int[]> choices = new ArrayList<>();

  private int chosen;

  /** State 0 is the only first one, unless there is none. */
  StateGraph(
      Class<?> type,
      RandomLiveModel model,
      Map<String, Integer> sizes,
      Map<String, Long> parameters) {
    for (Method method : type.getDeclaredMethods()) {
      method.setAccessible(true);
      methods.put(method.getName(), method);
    }
    protocol = within(() -> reflect(() -> type.getDeclaredConstructor().newInstance()));
    for (Field field : accessible(type)) {
      if (parameters.containsKey(field.getName())) {
        set(field, protocol, parameters.get(field.getName()).intValue());
      } else if (field.getType() == Group.class) {
        populate(field, sizes.get(field.getName()));
      } else {
        cells.add(new Cell(NOBODY, field));
      }
    }
    within(
        () -> {
          if (!methods.containsKey("enough")
              || call("enough", List.of()).orElseThrow().equals(true)) {
            number(read());
          }
          while (edges.size() < states.size()) {
            Set<Edge> found = new LinkedHashSet<>();
            model
                .transitions
                .keySet()
                .forEach(method -> explore(states.get(edges.size()), method, found));
            edges.add(found);
          }
          return this;
        });
  }

  private static List<Field> accessible(Class<?> type) {
    List<Field> fields = List.of(type.getDeclaredFields());
    fields.forEach(field -> field.setAccessible(true));
    return fields;
  }

  private void populate(Field field, int size) {
    Object group = reflect(() -> field.get(protocol));
    int first = processes.size();
    for (int i = 0; i < size; i++) {
      Object process = factories.get(group).get();
      accessible(process.getClass().getSuperclass())
          .forEach(own -> cells.add(new Cell(processes.size(), own)));
      processes.add(process);
    }
    members.put(group, List.copyOf(processes.subList(first, first + size)));
    groups.put(field.getName(), IntStream.range(first, first + size).boxed().toList());
  }

  private int number(List<Integer> state) {
    if (numbers.putIfAbsent(state, states.size()) == null) {
      states.add(state);
    }
    if (states.size() > MOST_STATES) {
      throw new TooLarge();
    }
    return numbers.get(state);
  }

  private void explore(List<Integer> from, String method, Set<Edge> found) {
    do {
      write(from);
      chosen = 0;
      try {
        List<Object> arguments = new ArrayList<>();
        for (Class<?> type : methods.get(method).getParameterTypes()) {
          arguments.add(choose(candidates(type, arguments)));
        }
        int actor =
            arguments.stream()
                .filter(processes::contains)
                .mapToInt(processes::indexOf)
                .findFirst()
                .orElse(NOBODY);
        List<Integer> next = call(method, arguments).isPresent() ? read() : from;
        if (!next.equals(from)) {
          found.add(new Edge(new Task(method, actor), number(next)));
        }
      } catch (Blocked e) {
        // These choices give no step.
      }
    } while (nextChoices());
  }

  /** The models assume that an int is from 0 to 2. */
  private List<?> candidates(Class<?> type, List<Object> taken) {
    return type == boolean.class
        ? List.of(false, true)
        : type == int.class
            ? List.of(0, 1, 2)
            : processes.stream()
                .filter(process -> type.isInstance(process) && !taken.contains(process))
                .toList();
  }

  private boolean nextChoices() {
    while (!choices.isEmpty()) {
      int[] last = choices.get(choices.size() - 1);
      if (++last[0] < last[1]) {
        return true;
      }
      choices.remove(choices.size() - 1);
    }
    return false;
  }

  /** What a method returns in a state, unless it throws. */
  Optional<Boolean> test(int state, String method, List<Integer> arguments) {
    write(states.get(state));
    return within(() -> call(method, arguments.stream().map(processes::get).toList()))
        .map(Boolean.TRUE::equals);
  }

  /**
   * Nothing if it dereferences null. Reflection would make a stack trace for each false assumption.
   */
  private Optional<Object> call(String method, List<Object> arguments) {
    MethodHandle handle =
        handles.computeIfAbsent(
            method,
            name ->
                reflect(() -> MethodHandles.lookup().unreflect(methods.get(name)))
                    .bindTo(protocol)
                    .asSpreader(Object[].class, arguments.size()));
    try {
      Object result = handle.invoke(arguments.toArray());
      return Optional.of(result == null ? true : result);
    } catch (NullPointerException e) {
      return Optional.empty();
    } catch (Blocked e) {
      throw e;
    } catch (Throwable e) {
      throw new AssertionError(method + " failed", e);
    }
  }

  private Object ownerOf(Cell cell) {
    return cell.owner() == NOBODY ? protocol : processes.get(cell.owner());
  }

  private List<Integer> read() {
    return cells.stream()
        .map(
            cell -> {
              Object value = reflect(() -> cell.field().get(ownerOf(cell)));
              return value instanceof Boolean flag
                  ? Boolean.compare(flag, false)
                  : value instanceof Integer number
                      ? number.intValue()
                      : value instanceof Enum<?> constant
                          ? constant.ordinal()
                          : value instanceof Set<?> set
                              ? set.stream()
                                  .mapToInt(member -> 1 << processes.indexOf(member))
                                  .sum()
                              : processes.indexOf(value);
            })
        .toList();
  }

  private void write(List<Integer> state) {
    for (int i = 0; i < cells.size(); i++) {
      Cell cell = cells.get(i);
      set(cell.field(), ownerOf(cell), valueOf(cell.field().getType(), state.get(i)));
    }
  }

  private @Nullable Object valueOf(Class<?> type, int value) {
    if (type == Set.class) {
      return IntStream.range(0, processes.size())
          .filter(process -> (value >> process & 1) == 1)
          .mapToObj(processes::get)
          .collect(toCollection(LinkedHashSet::new));
    }
    if (type == boolean.class) {
      return value == 1;
    }
    if (type == int.class) {
      return value;
    }
    return type.isEnum()
        ? type.getEnumConstants()[value]
        : value == NOBODY ? null : processes.get(value);
  }

  private static void set(Field field, Object owner, @Nullable Object value) {
    reflect(
        () -> {
          field.set(owner, value);
          return owner;
        });
  }

  private interface Reflection<T> {
    T get() throws ReflectiveOperationException;
  }

  private static <T> T reflect(Reflection<T> access) {
    try {
      return access.get();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.toString(), e);
    }
  }

  @Override
  public void declare(Object group, Supplier<?> factory) {
    factories.put(group, factory);
  }

  @Override
  public List<?> members(Object group) {
    return members.get(group);
  }

  /** In these models a step reads only its own process, so the order does not matter. */
  @Override
  public void forEach(Object group, Consumer<Object> step) {
    members.get(group).forEach(step);
  }

  @Override
  public void block() {
    throw new Blocked();
  }

  @Override
  public int chooseInt(int min, int max) {
    if (max < min) {
      block();
    }
    if (chosen == choices.size()) {
      choices.add(new int[] {0, max - min + 1});
    }
    return min + choices.get(chosen++)[0];
  }

  @Override
  public <T> T choose(List<T> values) {
    return values.get(chooseInt(0, values.size() - 1));
  }

  @Override
  public <T> T chooseFrom(Set<T> elements) {
    return choose(elements.stream().sorted(Comparator.comparingInt(processes::indexOf)).toList());
  }

  @Override
  public boolean isStuck() {
    throw new UnsupportedOperationException("The graph tells that");
  }

  @Override
  public int now() {
    throw new UnsupportedOperationException("The tableau keeps the history");
  }

  @Override
  public <T> T at(int step, Supplier<T> expression) {
    throw new UnsupportedOperationException("The tableau keeps the history");
  }

  @Override
  public boolean isEver(boolean value, BooleanSupplier condition) {
    throw new UnsupportedOperationException("The tableau keeps the future");
  }
}
