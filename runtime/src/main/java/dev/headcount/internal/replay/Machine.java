package dev.headcount.internal.replay;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.Execution;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.spec.Condition;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One instance of a model, running on the JVM. Its states are those of a {@link Layout}. */
public final class Machine extends Execution {
  /** How some of the user's code ended. */
  enum Outcome {
    DONE,
    BLOCKED,
    /** An {@code assert} failed, or the model threw. */
    FAILED,
    /** Only in {@link Bytecode#withoutOverflow}. */
    OVERFLOWED
  }

  private interface Code {
    void run() throws Throwable;
  }

  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace, and no state.
  private static final Unwinding BLOCKED = new Unwinding(null);

  private static final Object[] NO_ARGUMENTS = {};

  private final Bytecode code;
  private final Layout layout;
  private final IntConsumer meter;
  private final Population population;
  private final IdentityHashMap<Object, Supplier<?>> factories = new IdentityHashMap<>(4);
  private final IdentityHashMap<Object, List<Object>> groups = new IdentityHashMap<>(4);
  private final IdentityHashMap<Action, Signature> signatures = new IdentityHashMap<>(4);
  private final IdentityHashMap<Site, MethodHandle> tests = new IdentityHashMap<>(4);
  private final List<Chosen> made = new ArrayList<>();
  private Chooser chooser;
  private @Nullable Object protocol;
  private @Nullable Heap heap;
  private @Nullable Throwable failure;
  private int asker = Layout.PROTOCOL;
  private Timeline timeline = new Timeline(List.of(), 0, this::enter);
  private boolean isUnsure;

  private Machine(Bytecode code, Layout layout, Chooser chooser, IntConsumer meter) {
    this.code = code;
    this.layout = layout;
    this.chooser = chooser;
    this.meter = meter;
    this.population = new Population(layout);
  }

  /**
   * Runs the initializers: the protocol's, each process's, and then the {@code void}
   * {@code @Initial}. Gives nothing if an assumption in them fails.
   *
   * @param meter told of the work in passes over processes; it may throw to stop the code
   */
  static Optional<Machine> start(Bytecode code, Layout layout, Chooser chooser, IntConsumer meter) {
    Machine machine = new Machine(code, layout, chooser, meter);
    Outcome outcome = machine.guarded(machine::create);
    if (outcome == Outcome.OVERFLOWED) {
      throw new ExactArithmetic.Overflow();
    }
    if (outcome == Outcome.FAILED && !(machine.failure instanceof AssertionError)) {
      throw Blame.mismatch(requireNonNull(machine.failure));
    }
    return outcome == Outcome.DONE ? Optional.of(machine) : Optional.empty();
  }

  private void create() throws Throwable {
    RelationalSpec spec = code.spec();
    Object created = (Object) code.constructor().invokeExact();
    protocol = created;
    for (Location parameter : spec.fields(Location.Kind.PARAMETER)) {
      long value = requireNonNull(layout.dimensions().parameters().get(parameter.name()));
      Bytecode.set(
          code.field(parameter.site()),
          created,
          code.codec(parameter.type()).value(value, population));
    }
    for (Sort sort : spec.sorts()) {
      Object group = Bytecode.get(code.field(sort.site()), created);
      Supplier<?> factory = factories.get(group);
      if (factory == null) {
        throw Bytecode.differs(sort.name() + " is no group");
      }
      List<Object> processes = new ArrayList<>();
      for (int i = 0; i < layout.dimensions().sizes().getOrDefault(sort.name(), 0); i++) {
        asker = population.size();
        Object process = factory.get();
        population.add(process);
        processes.add(process);
      }
      groups.put(group, processes);
    }
    asker = Layout.PROTOCOL;
    heap = new Heap(code, layout, created, population);
    Site setUp = spec.setUp();
    if (setUp != null && (spec.start().isEmpty() || !call(setUp, spec.start().get(0)))) {
      block();
    }
    heap.settle();
  }

  /** The first {@code @Initial} that is false now, or throws. */
  Optional<String> failingInitial() {
    return code.spec().initials().stream()
        .filter(initial -> !test(initial.site()))
        .map(Condition::name)
        .findFirst();
  }

  /** Takes a transition from a state. Only if it is done does the machine's state mean anything. */
  Outcome step(int[] from, Action method, Chooser choices) {
    restore(from);
    chooser = choices;
    made.clear();
    boolean[] isDone = new boolean[1];
    Outcome outcome = guarded(() -> isDone[0] = call(method.site(), method));
    return outcome == Outcome.DONE && !isDone[0] ? Outcome.BLOCKED : outcome;
  }

  /** Whether it has arguments to be called with, and is not blocked. */
  private boolean call(Site site, Action method) throws Throwable {
    Signature signature = signatures.get(method);
    if (signature == null) {
      signature = new Signature(site, method, code, population);
      signatures.put(method, signature);
    }
    @Nullable Object[] arguments = new Object[signature.ranges.size()];
    for (int i = 0; i < arguments.length; i++) {
      Signature.Range range = signature.ranges.get(i);
      if (range.max() < range.min()) {
        return false;
      }
      long leaf = range.leaf(ask(Chooser.ARGUMENT, range.min(), range.max(), range.show()));
      made.add(new Chosen(Chooser.ARGUMENT, leaf, null));
      arguments[i] = range.codec().value(leaf, population);
      for (int earlier = 0; range.processes() != null && earlier < i; earlier++) {
        if (arguments[earlier] == arguments[i]) {
          return false;
        }
      }
    }
    heap().touch();
    try {
      Object unused = (Object) signature.handle.invokeExact(protocol, arguments);
      return true;
    } catch (Unwinding e) {
      // Each frame that it passes costs as much as a small transition.
      if (e.getCause() != null) {
        throw e;
      }
      return false;
    }
  }

  /** The arguments and choices of the start or the last step. */
  List<Chosen> made() {
    return List.copyOf(made);
  }

  /** What the last step or property threw. */
  Optional<Throwable> failure() {
    return Optional.ofNullable(failure);
  }

  /**
   * Whether a property's method returns true after these states. It does not if it throws.
   *
   * @see #isUnsure
   */
  public boolean evaluate(Property property, List<int[]> states) {
    timeline = new Timeline(states, states.size() - 1, this::enter);
    isUnsure = false;
    return test(property.site());
  }

  /** The same at the first state of a lasso, whose loop is that of a {@link Run}. */
  boolean evaluate(Property property, List<int[]> states, int loop) {
    Closures closures = new Closures();
    closures.addOfModel(requireNonNull(protocol));
    groups.keySet().forEach(closures::addOfModel);
    groups.values().forEach(members -> members.forEach(closures::addOfModel));
    for (int turns = 0; ; ) {
      LassoTimeline lasso = new LassoTimeline(states, loop, turns, closures, this::enter);
      timeline = lasso;
      isUnsure = false;
      restore(states.get(0));
      boolean result = test(property.site());
      if (lasso.turnsNeeded() <= turns) {
        return result;
      }
      turns = lasso.turnsNeeded();
    }
  }

  /** Whether the last property was told {@code stuck()} though not every choice could be tried. */
  boolean isUnsure() {
    return isUnsure;
  }

  private boolean test(Site site) {
    boolean[] result = new boolean[1];
    Outcome outcome =
        guarded(
            () -> {
              MethodHandle test = tests.computeIfAbsent(site, key -> code.method(key, List.of()));
              result[0] = Boolean.TRUE.equals((Object) test.invokeExact(protocol, NO_ARGUMENTS));
            });
    heap().touch();
    if (outcome == Outcome.OVERFLOWED) {
      throw new ExactArithmetic.Overflow();
    }
    // A property writes nothing, so only a visit to another state can have changed a collection
    // under it.
    if (outcome == Outcome.BLOCKED
        || (outcome == Outcome.FAILED
            && failure()
                .filter(java.util.ConcurrentModificationException.class::isInstance)
                .isPresent())) {
      throw new ReplayMismatch(site.member() + " did not return");
    }
    return result[0];
  }

  void whileCurrent(Runnable work) {
    within(
        () -> {
          work.run();
          return this;
        });
  }

  private Outcome guarded(Code work) {
    Throwable thrown =
        within(
                () -> {
                  try {
                    work.run();
                    return Optional.<Throwable>empty();
                  } catch (Throwable e) {
                    return Optional.of(e);
                  }
                })
            .orElse(null);
    asker = Layout.PROTOCOL;
    failure = null;
    if (thrown == null || thrown == BLOCKED) {
      return thrown == null ? Outcome.DONE : Outcome.BLOCKED;
    }
    if (thrown instanceof ExactArithmetic.Overflow) {
      code.noteOverflow();
      return Outcome.OVERFLOWED;
    }
    if (thrown instanceof Unwinding && thrown.getCause() instanceof RuntimeException reason) {
      throw reason;
    }
    Blame.requireModel(thrown);
    failure = thrown;
    return Outcome.FAILED;
  }

  private Heap heap() {
    return requireNonNull(heap);
  }

  int[] state() {
    return heap().state();
  }

  public void restore(int[] state) {
    heap().restore(state);
  }

  @Override
  public void declare(Object group, Supplier<?> factory) {
    factories.put(group, factory);
  }

  @Override
  public List<?> members(Object group) {
    List<Object> processes = groups.get(group);
    if (processes == null) {
      throw new ReplayMismatch("a group was used before its processes were made");
    }
    spend(processes.size());
    return processes;
  }

  private void spend(int work) {
    try {
      meter.accept(work);
    } catch (RuntimeException e) {
      throw new Unwinding(e);
    }
  }

  /**
   * Each member steps from the old state and is put back; then all take their new values. An {@code
   * assert} outranks another member's {@code assume}.
   */
  @Override
  public void forEach(Object group, Consumer<Object> step) {
    List<Runnable> results = new ArrayList<>();
    boolean isBlocked = false;
    for (Object process : members(group)) {
      asker = population.number(process);
      int from = layout.firstCell(asker);
      int[] before = heap().read(from, layout.firstCell(asker + 1));
      int madeBefore = made.size();
      for (int failures = 1; ; failures++) {
        boolean isDone = Unwinding.completes(step, process);
        int[] after = heap().read(from, from + before.length);
        heap().write(from, after, before);
        if (isDone) {
          results.add(() -> heap().write(from, before, after));
          break;
        }
        if (made.size() == madeBefore || !chooser.retriesStep(failures)) {
          isBlocked = true;
          break;
        }
        spend(1);
        made.subList(madeBefore, made.size()).clear();
      }
      if (isBlocked && code.spec().breaches().isEmpty()) {
        break;
      }
    }
    asker = Layout.PROTOCOL;
    if (isBlocked) {
      block();
    }
    results.forEach(Runnable::run);
  }

  @Override
  public void block() {
    throw BLOCKED;
  }

  @Override
  public int chooseInt(int min, int max) {
    long value = ask(asker, min, max, null);
    made.add(new Chosen(asker, value, null));
    return (int) value;
  }

  @Override
  public <T> T choose(List<T> values) {
    int position = position(values);
    made.add(new Chosen(asker, position, null));
    return values.get(position);
  }

  @Override
  public <T> T chooseFrom(Set<T> elements) {
    List<T> ordered = population.inOrder(elements);
    int position = position(ordered);
    T element = ordered.get(position);
    made.add(new Chosen(asker, position, type -> code.codec(type).encode(element, population)));
    return element;
  }

  private int position(List<?> values) {
    return (int)
        ask(
            asker,
            0,
            values.size() - 1L,
            index -> population.text(values.get((int) index)).orElse(Run.Pick.option(index)));
  }

  private long ask(int process, long min, long max, @Nullable LongFunction<String> show) {
    OptionalLong value = chooser.choose(process, min, max, show);
    if (value.isEmpty() || value.getAsLong() < min || value.getAsLong() > max) {
      throw BLOCKED;
    }
    return value.getAsLong();
  }

  @Override
  public boolean isStuck() {
    int[] state = state();
    Chooser outer = chooser;
    List<Chosen> madeOutside = made();
    try {
      Enabledness found =
          Enabledness.in(state, this, code.methods(), () -> meter.accept(1 + population.size()));
      isUnsure |= found == Enabledness.UNSURE;
      return found != Enabledness.ENABLED;
    } catch (RuntimeException e) {
      throw new Unwinding(e);
    } finally {
      chooser = outer;
      made.clear();
      made.addAll(madeOutside);
      restore(state);
    }
  }

  @Override
  public int now() {
    return timeline.now();
  }

  @Override
  public <T> T at(int step, Supplier<T> expression) {
    return timeline.at(step, expression);
  }

  @Override
  public boolean isEver(boolean value, BooleanSupplier condition) {
    return timeline.isEver(value, condition);
  }

  private void enter(int[] state) {
    spend(1 + population.size());
    restore(state);
  }
}
