package dev.headcount.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.Execution;
import dev.headcount.internal.spec.Argument;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Site;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.Instance;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One instance of a model, running on the JVM. A state is an array: the shared fields, then each
 * process's fields, in the specification's order.
 */
public final class Machine extends Execution {
  /** Makes the choices. */
  public interface Chooser {
    /**
     * A value from min to max, or nothing to abandon the step.
     *
     * @param process who asks, or -1 for the protocol
     * @param show the text of each value
     */
    OptionalInt choose(int process, int min, int max, IntFunction<String> show);

    /** Told that a member begins its step of a round. */
    default void beginStep() {}

    /** Whether to try again, with other choices, a member's step that an assumption stopped. */
    default boolean retriesStep() {
      return false;
    }
  }

  /** How a step ended. */
  public enum Outcome {
    DONE,
    BLOCKED,
    ASSERTION_FAILED,
    /** Only in {@link Bytecode#withoutOverflow}. */
    OVERFLOWED
  }

  /** Unwinds the user's code, which cannot catch it since {@code try} is refused. */
  private static final class Blocked extends RuntimeException {
    private static final long serialVersionUID = 1;

    Blocked() {
      super(null, null, false, false);
    }
  }

  /** The protocol or a process, with its fields. */
  private static final class Member {
    final Object object;
    final List<Field> fields;
    final Accessor[] accessors;

    Member(Object object, List<Field> fields, Bytecode code) {
      this.object = object;
      this.fields = fields;
      this.accessors = new Accessor[fields.size()];
      Arrays.setAll(accessors, i -> code.accessor(fields.get(i)));
    }

    /** Reads into an array from a position on, and gives the next. */
    int read(int[] into, int from) {
      for (int i = 0; i < accessors.length; i++) {
        into[from + i] = accessors[i].read(object);
      }
      return from + accessors.length;
    }

    int write(int[] values, int from) {
      for (int i = 0; i < accessors.length; i++) {
        accessors[i].write(object, values[from + i]);
      }
      return from + accessors.length;
    }

    int[] values() {
      int[] values = new int[accessors.length];
      read(values, 0);
      return values;
    }
  }

  /** Carries what the meter throws through the user's code. */
  private static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;
    final RuntimeException reason;

    Stopped(RuntimeException reason) {
      super(null, reason, false, false);
      this.reason = reason;
    }
  }

  private final Bytecode code;
  private final IntConsumer meter;
  private final Specification spec;

  private final IdentityHashMap<Object, Supplier<?>> factories = new IdentityHashMap<>();
  private final IdentityHashMap<Object, List<Object>> groups = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();
  private final List<Member> members = new ArrayList<>();
  private final Map<String, List<String>> processesByType = new HashMap<>();
  private int width;
  private Chooser chooser;
  private @Nullable Member protocol;
  private @Nullable AssertionError failure;
  private int asker = Instance.PROTOCOL;
  private List<int[]> history = List.of();
  private int now;

  private Machine(Bytecode code, Chooser chooser, IntConsumer meter) {
    this.meter = meter;
    this.code = code;
    this.spec = code.spec();

    this.chooser = chooser;
  }

  /**
   * Runs the initializers: the protocol's, and then each process's. Gives nothing if an assumption
   * in them fails.
   *
   * @param meter told of the work in passes over processes; it may throw to stop the code
   */
  public static Optional<Machine> start(
      Bytecode code,
      Map<String, Integer> sizes,
      Map<String, Integer> parameters,
      Chooser chooser,
      IntConsumer meter) {
    Machine machine = new Machine(code, chooser, meter);
    Outcome outcome = machine.guarded(() -> machine.create(sizes, parameters));
    if (outcome == Outcome.OVERFLOWED) {
      throw new ExactArithmetic.Overflow();
    }
    return outcome == Outcome.DONE ? Optional.of(machine) : Optional.empty();
  }

  private void create(Map<String, Integer> sizes, Map<String, Integer> parameters) {
    Object created = code.construct();
    protocol = new Member(created, spec.fields(Field.Kind.SHARED), code);
    width = protocol.fields.size();
    spec.fields(Field.Kind.PARAMETER)
        .forEach(
            parameter ->
                code.accessor(parameter)
                    .write(created, requireNonNull(parameters.get(parameter.name()))));
    for (Role role : spec.roles()) {
      Object group = requireNonNull(code.group(role, created), role.name());
      List<Object> processes = new ArrayList<>();
      for (int i = 0; i < sizes.getOrDefault(role.name(), 0); i++) {
        asker = members.size();
        Object process = requireNonNull(factories.get(group)).get();
        numbers.put(process, members.size());
        members.add(new Member(process, role.fields(), code));
        width += role.fields().size();
        processes.add(process);
      }
      groups.put(group, processes);
    }
  }

  /** The first {@code @Initial} that is false now. */
  public Optional<String> failingInitial() {
    return spec.initials().stream()
        .filter(initial -> !test(initial.site()))
        .map(Condition::name)
        .findFirst();
  }

  /** Takes a transition. Unless it is done, it has no effect. */
  public Outcome step(Transition transition, List<String> arguments, Chooser choices) {
    chooser = choices;
    Method method = code.method(transition);
    if (arguments.size() != transition.arguments().size()) {
      throw new ReplayMismatch(
          "it takes " + transition.arguments().size() + " arguments, not " + arguments.size());
    }
    List<Object> values = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      values.add(argument(transition, i, method.getParameterTypes()[i], arguments.get(i), values));
    }
    int[] before = state();
    Outcome outcome =
        guarded(() -> code.call(method, requireNonNull(protocol).object, values.toArray()));
    if (outcome != Outcome.DONE) {
      restore(before);
    }
    return outcome;
  }

  private Object argument(
      Transition transition, int index, Class<?> type, String text, List<Object> earlier) {
    Argument argument = transition.arguments().get(index);
    int position = options(argument).indexOf(text);
    if (position < 0) {
      throw new ReplayMismatch(argument.name() + " cannot be " + text);
    }
    if (argument.actor() == Choice.NO_ACTOR) {
      return type.isEnum() ? type.getEnumConstants()[position] : (Object) (position == 1);
    }
    Object process = members.get(Integer.parseInt(text)).object;
    if (earlier.stream().anyMatch(other -> other == process)) {
      throw new ReplayMismatch("its processes are not distinct");
    }
    return process;
  }

  /**
   * The values that a parameter may take, as a run writes them. The JVM says which processes fit.
   */
  public List<String> options(Argument argument) {
    if (argument.actor() == Choice.NO_ACTOR) {
      return argument.value().isBoolean() ? List.of("false", "true") : argument.constants();
    }
    return processesByType.computeIfAbsent(
        argument.process(),
        name -> {
          Class<?> type = code.type(name);
          return IntStream.range(0, members.size())
              .filter(number -> type.isInstance(members.get(number).object))
              .mapToObj(String::valueOf)
              .toList();
        });
  }

  /** The error of the last step whose {@code assert} failed. */
  public Optional<AssertionError> failure() {
    return Optional.ofNullable(failure);
  }

  /** What a property's method returns after these states, of which the last is the current one. */
  public boolean evaluate(Property property, List<int[]> states) {
    history = states;
    now = states.size() - 1;
    return test(property.site());
  }

  private boolean test(Site site) {
    boolean[] result = new boolean[1];
    Outcome outcome =
        guarded(() -> result[0] = code.call(code.test(site), requireNonNull(protocol).object));
    if (outcome != Outcome.DONE) {
      throw outcome == Outcome.OVERFLOWED
          ? new ExactArithmetic.Overflow()
          : new ReplayMismatch(site.member() + " did not return");
    }
    return result[0];
  }

  private Outcome guarded(Runnable work) {
    try {
      return within(
          () -> {
            work.run();
            return Outcome.DONE;
          });
    } catch (RuntimeException | AssertionError | LinkageError e) {
      Throwable thrown = e instanceof Bytecode.Thrown && e.getCause() != null ? e.getCause() : e;
      if (thrown instanceof Stopped stopped) {
        throw stopped.reason;
      }
      if (thrown instanceof Blocked) {
        return Outcome.BLOCKED;
      }
      if (thrown instanceof ExactArithmetic.Overflow) {
        code.noteOverflow();
        return Outcome.OVERFLOWED;
      }
      if (thrown instanceof AssertionError error) {
        failure = error;
        return Outcome.ASSERTION_FAILED;
      }
      throw thrown instanceof ReplayMismatch mismatch
          ? mismatch
          : new ReplayMismatch(
              "the model threw "
                  + (thrown instanceof ExceptionInInitializerError
                      ? thrown.getCause() + " while a class was initialized"
                      : thrown),
              thrown);
    } finally {
      asker = Instance.PROTOCOL;
    }
  }

  public int[] state() {
    int[] state = new int[width];
    int next = requireNonNull(protocol).read(state, 0);
    for (Member member : members) {
      next = member.read(state, next);
    }
    return state;
  }

  public void restore(int[] state) {
    int next = requireNonNull(protocol).write(state, 0);
    for (Member member : members) {
      next = member.write(state, next);
    }
  }

  /** A state in the user's words. */
  public Run.State describe(int[] state) {
    Iterator<Integer> values = Arrays.stream(state).iterator();
    Function<List<Field>, Map<String, String>> take =
        fields -> {
          Map<String, String> texts = new LinkedHashMap<>();
          fields.forEach(field -> texts.put(field.name(), field.show(values.next())));
          return texts;
        };
    Map<String, String> sharedValues = take.apply(requireNonNull(protocol).fields);
    return new Run.State(
        sharedValues, members.stream().map(member -> take.apply(member.fields)).toList());
  }

  @Override
  public void declare(Object group, Supplier<?> factory) {
    factories.put(group, factory);
  }

  @Override
  public List<?> members(Object group) {
    List<Object> processes =
        requireNonNull(groups.get(group), "a group was used before its processes were made");
    spend(processes.size());
    return processes;
  }

  private void spend(int work) {
    try {
      meter.accept(work);
    } catch (RuntimeException e) {
      throw new Stopped(e);
    }
  }

  /**
   * Each member steps from the old state and is put back; then all take their new values. An {@code
   * assert} outranks another member's {@code assume}.
   */
  @Override
  public void forEach(Object group, Consumer<Object> step) {
    Map<Integer, int[]> results = new HashMap<>();
    boolean blocked = false;
    for (Object process : members(group)) {
      asker = requireNonNull(numbers.get(process));
      Member member = members.get(asker);
      int[] before = member.values();
      chooser.beginStep();
      boolean isDone = attempt(step, process);
      while (!isDone && chooser.retriesStep()) {
        spend(1);
        member.write(before, 0);
        isDone = attempt(step, process);
      }
      if (!isDone && spec.breaches().isEmpty()) {
        block();
      }
      blocked |= !isDone;
      results.put(asker, member.values());
      member.write(before, 0);
    }
    asker = Instance.PROTOCOL;
    if (blocked) {
      block();
    }
    results.forEach((number, values) -> members.get(number).write(values, 0));
  }

  private static boolean attempt(Consumer<Object> step, Object process) {
    try {
      step.accept(process);
      return true;
    } catch (Blocked e) {
      return false;
    }
  }

  @Override
  public void block() {
    throw new Blocked();
  }

  @Override
  public int chooseInt(int min, int max) {
    return pick(min, max, String::valueOf);
  }

  @Override
  public <T> T choose(List<T> values) {
    return values.get(
        pick(
            0,
            values.size() - 1,
            index -> {
              Object value = values.get(index);
              return value instanceof Enum<?> constant
                  ? constant.name()
                  : value instanceof Boolean || value instanceof Integer
                      ? value.toString()
                      : "option " + (index + 1);
            }));
  }

  private int pick(int min, int max, IntFunction<String> show) {
    OptionalInt value = chooser.choose(asker, min, max, show);
    if (value.isEmpty() || value.getAsInt() < min || value.getAsInt() > max) {
      throw new Blocked();
    }
    return value.getAsInt();
  }

  @Override
  public <T> T chooseFrom(Set<T> elements) {
    throw new UnsupportedOperationException();
  }

  @Override
  public boolean isStuck() {
    throw new UnsupportedOperationException();
  }

  @Override
  public int now() {
    return now;
  }

  @Override
  public <T> T at(int step, Supplier<T> expression) {
    spend(2 * (1 + members.size()));
    int outer = now;
    now = step;
    restore(history.get(step));
    try {
      return expression.get();
    } finally {
      now = outer;
      restore(history.get(outer));
    }
  }
}
