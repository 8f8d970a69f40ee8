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
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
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
  }

  /** How a step ended. */
  public enum Outcome {
    DONE,
    BLOCKED,
    ASSERTION_FAILED
  }

  /** Unwinds the user's code, which cannot catch it since {@code try} is refused. */
  private static final class Blocked extends RuntimeException {
    private static final long serialVersionUID = 1;

    Blocked() {
      super(null, null, false, false);
    }
  }

  private record Member(Object object, Role role) {}

  private final Bytecode code;
  private final Specification spec;
  private final List<Field> shared;
  private final IdentityHashMap<Object, Supplier<?>> factories = new IdentityHashMap<>();
  private final IdentityHashMap<Object, List<Object>> groups = new IdentityHashMap<>();
  private final IdentityHashMap<Object, Integer> numbers = new IdentityHashMap<>();
  private final List<Member> members = new ArrayList<>();
  private Chooser chooser;
  private @Nullable Object protocol;
  private @Nullable AssertionError failure;
  private int asker = Instance.PROTOCOL;
  private List<int[]> history = List.of();
  private int now;

  private Machine(Bytecode code, Chooser chooser) {
    this.code = code;
    this.spec = code.spec();
    this.shared = spec.fields(Field.Kind.SHARED);
    this.chooser = chooser;
  }

  /**
   * Runs the initializers: the protocol's, and then each process's. Gives nothing if an assumption
   * in them fails.
   */
  public static Optional<Machine> start(
      Bytecode code, Map<String, Integer> sizes, Map<String, Integer> parameters, Chooser chooser) {
    Machine machine = new Machine(code, chooser);
    return machine.guarded(() -> machine.create(sizes, parameters)) == Outcome.DONE
        ? Optional.of(machine)
        : Optional.empty();
  }

  private void create(Map<String, Integer> sizes, Map<String, Integer> parameters) {
    Object created = code.construct();
    protocol = created;
    spec.fields(Field.Kind.PARAMETER)
        .forEach(
            parameter ->
                code.write(parameter, created, requireNonNull(parameters.get(parameter.name()))));
    for (Role role : spec.roles()) {
      Object group = code.get(role.site(), created);
      List<Object> processes = new ArrayList<>();
      for (int i = 0; i < sizes.getOrDefault(role.name(), 0); i++) {
        asker = members.size();
        Object process = requireNonNull(factories.get(group)).get();
        numbers.put(process, members.size());
        members.add(new Member(process, role));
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
    Method method = code.method(transition.site(), transition.parameterTypes());
    if (arguments.size() != transition.arguments().size()) {
      throw new Misfit(
          "it takes " + transition.arguments().size() + " arguments, not " + arguments.size());
    }
    List<Object> values = new ArrayList<>();
    for (int i = 0; i < arguments.size(); i++) {
      values.add(argument(transition, i, method.getParameterTypes()[i], arguments.get(i), values));
    }
    int[] before = state();
    Outcome outcome = guarded(() -> code.call(method, requireNonNull(protocol), values));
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
      throw new Misfit(argument.name() + " cannot be " + text);
    }
    if (argument.actor() == Choice.NO_ACTOR) {
      return type.isEnum() ? type.getEnumConstants()[position] : (Object) (position == 1);
    }
    Object process = members.get(Integer.parseInt(text)).object();
    if (earlier.stream().anyMatch(other -> other == process)) {
      throw new Misfit("its processes are not distinct");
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
    Class<?> type = code.type(argument.process());
    return IntStream.range(0, members.size())
        .filter(number -> type.isInstance(members.get(number).object()))
        .mapToObj(String::valueOf)
        .toList();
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
    AtomicBoolean result = new AtomicBoolean();
    if (guarded(
            () ->
                result.set(
                    code.call(code.method(site, List.of()), requireNonNull(protocol), List.of())))
        != Outcome.DONE) {
      throw new Misfit(site.member() + " did not return");
    }
    return result.get();
  }

  private Outcome guarded(Runnable work) {
    try {
      return within(
          () -> {
            work.run();
            return Outcome.DONE;
          });
    } catch (RuntimeException | AssertionError e) {
      Throwable thrown = e instanceof Bytecode.Thrown && e.getCause() != null ? e.getCause() : e;
      if (thrown instanceof Blocked) {
        return Outcome.BLOCKED;
      }
      if (thrown instanceof AssertionError error) {
        failure = error;
        return Outcome.ASSERTION_FAILED;
      }
      throw thrown instanceof Misfit misfit
          ? misfit
          : new Misfit("the model threw " + thrown, thrown);
    } finally {
      asker = Instance.PROTOCOL;
    }
  }

  public int[] state() {
    IntStream.Builder values = IntStream.builder();
    shared.forEach(field -> values.add(code.read(field, requireNonNull(protocol))));
    members.forEach(member -> Arrays.stream(read(member)).forEach(values::add));
    return values.build().toArray();
  }

  public void restore(int[] state) {
    int next = 0;
    for (Field field : shared) {
      code.write(field, requireNonNull(protocol), state[next++]);
    }
    for (Member member : members) {
      next = write(member, state, next);
    }
  }

  private int[] read(Member member) {
    return member.role().fields().stream()
        .mapToInt(field -> code.read(field, member.object()))
        .toArray();
  }

  private int write(Member member, int[] values, int from) {
    int next = from;
    for (Field field : member.role().fields()) {
      code.write(field, member.object(), values[next++]);
    }
    return next;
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
    Map<String, String> sharedValues = take.apply(shared);
    return new Run.State(
        sharedValues, members.stream().map(member -> take.apply(member.role().fields())).toList());
  }

  @Override
  public void declare(Object group, Supplier<?> factory) {
    factories.put(group, factory);
  }

  @Override
  public List<?> members(Object group) {
    return requireNonNull(groups.get(group), "a group was used before its processes were made");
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
      int[] before = read(member);
      try {
        step.accept(process);
      } catch (Blocked e) {
        if (spec.breaches().isEmpty()) {
          throw e;
        }
        blocked = true;
      }
      results.put(asker, read(member));
      write(member, before, 0);
    }
    asker = Instance.PROTOCOL;
    if (blocked) {
      block();
    }
    results.forEach((number, values) -> write(members.get(number), values, 0));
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
  public int now() {
    return now;
  }

  @Override
  public <T> T at(int step, Supplier<T> expression) {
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
