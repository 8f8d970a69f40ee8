package dev.headcount.internal.replay;

import static dev.headcount.internal.replay.Rota.TURN;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.spec.Property;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Searches a model's small instances for runs to the goals of its properties: breadth first, by
 * states with symmetry, on bytecode that cannot overflow.
 *
 * <p>An instance may have no end of states, so all take turns in a {@link Rota}, with a penalty for
 * their size, parameters, level and depth. A level sets the {@link Windows} of unbounded choices
 * and a {@link Ceiling} on the state's numbers. Where the ceiling is hit, the instance is also
 * searched without one.
 *
 * <p>One thread at a time may {@link #advance}. Any may call the other methods meanwhile.
 */
public final class BugSearch {
  /** Why {@link #advance} returned. */
  public enum Progress {
    /** Some property has a first run, or a smaller one. */
    FOUND,
    STOPPED,
    /** Nothing is left to search, or the model cannot be run. */
    ENDED
  }

  /**
   * The smallest run so far. It has yet to be replayed.
   *
   * @param isSmallest whether no run has fewer processes, or as many and fewer steps
   */
  public record Found(Run run, boolean isSmallest) {}

  /**
   * With so many processes, no run of up to so many steps was found.
   *
   * @param steps {@link Integer#MAX_VALUE} if every state was seen
   * @param isExhaustive false if that is so only for small parameters or small unbounded choices
   */
  public record Coverage(int processes, int steps, boolean isExhaustive) {
    public boolean isComplete() {
      return steps == Integer.MAX_VALUE;
    }
  }

  private static final int MOST_PROCESSES = 64;
  private static final int MOST_EXCESS = 64;
  private static final int MOST_LEVELS = 64;
  private static final int MANY_INSTANCES = 5_000;
  private static final int BYTES_OF_AN_INSTANCE = 8_000;

  /** The coverage speaks of parameters that are, in all, at most so far above their least. */
  private static final int COVERED_EXCESS = 2;

  /** Narrower windows than this level's are too narrow to be worth reporting. */
  private static final int COVERED_LEVEL = 3;

  /** Most bugs show with this many processes, and within this many steps. */
  private static final double USUAL_PROCESSES = 3;

  private static final double USUAL_STEPS = 14;

  /** How many turns the first level has before the second begins beside it. */
  private static final int PATIENCE = 20;

  private static final long MOST_BYTES = Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 4);

  private final Bytecode code;
  private final RelationalSpec spec;
  private final List<Location> parameters;
  private final Windows windows;
  private final SmallestRuns runs;
  private final Rota<Task> rota = new Rota<>();

  /** What is known of each instance that the coverage speaks of. */
  private final Map<Dimensions, Coverage> covered = new ConcurrentHashMap<>();

  private final Map<String, List<Coverage>> coverageAtClose = new ConcurrentHashMap<>();
  private final Set<Dimensions> uncapped = new HashSet<>();
  private final AtomicLong states = new AtomicLong();
  private volatile @Nullable String failure;

  /** A search for the properties of these names. */
  public BugSearch(Bytecode code, Collection<String> properties) {
    this.code = code.withoutOverflow();
    this.spec = code.spec();
    this.parameters = spec.fields(Location.Kind.PARAMETER);
    this.windows = new Windows(spec);
    this.runs = new SmallestRuns(spec);
    spec.stateProperties().stream()
        .map(Property::name)
        .filter(name -> !properties.contains(name))
        .forEach(this::close);
    rota.add(new Tier(0, 0));
  }

  /** Looks no further for a property, as when it has been decided. What was found stays. */
  public void close(String property) {
    coverageAtClose.putIfAbsent(property, coverage(property));
    runs.close(property);
  }

  /**
   * Searches on from where it was.
   *
   * @param stop asked after every millisecond or so of work
   */
  public Progress advance(BooleanSupplier stop) {
    int improvements = runs.improvements();
    while (!rota.isEmpty()) {
      if (stop.getAsBoolean()) {
        return Progress.STOPPED;
      }
      Task task = rota.next();
      try {
        if (task.takeTurn()) {
          rota.add(task);
        } else {
          end(task);
        }
      } catch (Explorer.Failure e) {
        failure = e.getMessage();
        rota.clear();
        break;
      }
      rota.evictUntil(MOST_BYTES, this::end);
      if (runs.improvements() > improvements) {
        return Progress.FOUND;
      }
    }
    return Progress.ENDED;
  }

  public Optional<Found> found(String property) {
    return runs.endFor(property)
        .map(end -> new Found(end.run(property), isSmallest(property, end)));
  }

  private boolean isSmallest(String property, Visit end) {
    int processes = end.layout().processes();
    List<Coverage> coverage = coverage(property);
    return IntStream.range(0, end.steps() == 0 ? processes : processes + 1)
        .allMatch(
            total ->
                total < coverage.size()
                    && coverage.get(total).isExhaustive()
                    && (total < processes
                        ? coverage.get(total).isComplete()
                        : coverage.get(total).steps() >= end.steps() - 1));
  }

  /** How far no run was found for a property: with no process, with one, and so on. */
  public List<Coverage> coverage(String property) {
    List<Coverage> closed = coverageAtClose.get(property);
    if (closed != null) {
      return closed;
    }
    Map<Integer, List<Coverage>> byTotal =
        List.copyOf(covered.values()).stream().collect(groupingBy(Coverage::processes));
    // This is read second, so that no run lies within what was read first.
    Visit end = runs.endFor(property).orElse(null);
    int most = end == null ? MOST_PROCESSES : end.layout().processes();
    List<Coverage> all = new ArrayList<>();
    for (int total = 0; total <= most && byTotal.containsKey(total); total++) {
      List<Coverage> parts = byTotal.getOrDefault(total, List.of());
      int steps = parts.stream().mapToInt(Coverage::steps).min().orElseThrow();
      steps = end != null && total == most ? Math.min(steps, end.steps() - 1) : steps;
      if (steps < 0 || parts.size() < coveredInstances(total)) {
        break;
      }
      all.add(new Coverage(total, steps, parts.stream().allMatch(Coverage::isExhaustive)));
    }
    return all;
  }

  private long coveredInstances(int total) {
    return IntStream.rangeClosed(0, COVERED_EXCESS)
        .mapToLong(
            excess ->
                compositions(spec.sorts().size(), total) * compositions(parameters.size(), excess))
        .sum();
  }

  private static long compositions(int parts, int total) {
    long count = parts == 0 && total > 0 ? 0 : 1;
    for (int i = 1; i < parts; i++) {
      count = Math.min(count * (total + i) / i, Integer.MAX_VALUE);
    }
    return count;
  }

  /** Why the search ended early, if the model's code could not be run. */
  public Optional<String> failure() {
    return Optional.ofNullable(failure);
  }

  /** How many states have been seen, in all instances. */
  public long states() {
    return states.get();
  }

  private void end(Task ended) {
    for (Task wider : rota.takeAll(task -> task.narrower == ended)) {
      wider.narrower = null;
      rota.add(wider);
    }
  }

  private abstract static class Task implements Rota.Task {
    final int processes;

    /** How far the parameters are above their least values, in all. */
    final int excess;

    /** The level below, while it goes on. This one repeats all of that work. */
    @Nullable Task narrower;

    long work;

    Task(int processes, int excess) {
      this.processes = processes;
      this.excess = excess;
    }

    @Override
    public long work() {
      return work;
    }

    @Override
    public double penalty() {
      return Math.pow(Math.max(1, processes / USUAL_PROCESSES), 6) * Math.pow(1 + excess, 2);
    }

    /** Whether it wants another. */
    abstract boolean takeTurn();
  }

  /** Opens the instances of one size and one excess, one by one, and the tiers after it. */
  private final class Tier extends Task {
    private final Iterator<Map<String, Integer>> distributions;
    private Map<String, Integer> sizes = Map.of();
    private Iterator<Map<String, Integer>> excesses = Collections.emptyIterator();

    Tier(int processes, int excess) {
      super(processes, excess);
      distributions = Dimensions.distributions(spec.sorts(), processes).iterator();
    }

    @Override
    boolean takeTurn() {
      if (!runs.wants(processes, 0)) {
        return false;
      }
      if (work == 0 && excess == 0 && processes < MOST_PROCESSES && !spec.sorts().isEmpty()) {
        rota.add(new Tier(processes + 1, 0));
      }
      if (work == 0 && excess < MOST_EXCESS && !parameters.isEmpty()) {
        rota.add(new Tier(processes, excess + 1));
      }
      if (!excesses.hasNext()) {
        sizes = distributions.next();
        excesses =
            Dimensions.compositions(parameters.stream().map(Location::name).toList(), excess)
                .iterator();
      }
      Map<String, Integer> above = excesses.next();
      Map<String, Long> values = new LinkedHashMap<>();
      for (Location parameter : parameters) {
        long value = parameter.variable().min() + requireNonNull(above.get(parameter.name()));
        values.put(parameter.name(), Math.min(value, Integer.MAX_VALUE));
      }
      rota.add(new Instance(new Dimensions(sizes, values), excess, 1, 0, true));
      work += rota.size() < MANY_INSTANCES ? TURN / 10 : work + TURN;
      return excesses.hasNext() || distributions.hasNext();
    }
  }

  /** The search of one instance at one level. */
  private final class Instance extends Task {
    private final int level;
    private final int extra;
    private final boolean isCapped;
    private final Ceiling ceiling;
    private final Explorer explorer;
    private final BreadthFirstSearch search;
    private boolean isWidened;

    /** The extra is that of {@link Windows#at}. */
    Instance(Dimensions dimensions, int excess, int level, int extra, boolean isCapped) {
      super(dimensions.processes(), excess);
      this.level = level;
      this.extra = extra;
      this.isCapped = isCapped;
      this.ceiling = new Ceiling(level);
      this.explorer =
          new Explorer(code, dimensions, windows.at(level, extra), cost -> work += cost);
      this.search =
          new BreadthFirstSearch(
              explorer, runs, true, visit -> {}, isCapped ? ceiling : visit -> true);
    }

    @Override
    public long bytes() {
      return BYTES_OF_AN_INSTANCE + search.bytes();
    }

    @Override
    public double penalty() {
      return super.penalty()
          * (isCapped ? 1 : 4)
          * (narrower == null ? 1 : 16)
          * Math.pow(Math.max(1, level / 3.0), 6)
          * Math.pow(Math.max(1, Math.min(search.depth(), 3 * USUAL_STEPS) / USUAL_STEPS), 3);
    }

    @Override
    boolean takeTurn() {
      int before = search.states();
      explorer.inOneGo(this::searchOn);
      boolean isWanted = isWanted();
      states.addAndGet(search.states() - before);

      if (!ceiling.wasHit()) {
        noteCoverage();
      } else if (uncapped.add(explorer.dimensions())) {
        int first = Math.max(level, COVERED_LEVEL);
        rota.add(new Instance(explorer.dimensions(), excess, first, extra, false));
      }
      widen(isWanted);
      return isWanted;
    }

    private void searchOn() {
      long end = work + TURN;
      for (int depth = Integer.MIN_VALUE; work < end; work++) {
        if (search.depth() != depth && !isWanted()) {
          return;
        }
        depth = search.depth();
        search.advance();
      }
    }

    private boolean isWanted() {
      return !search.isComplete() && runs.wants(processes, search.depth() + 1);
    }

    private void noteCoverage() {
      if (excess <= COVERED_EXCESS
          && (level >= COVERED_LEVEL || !explorer.wasWindowed())
          && !lacksRoomToStart()) {
        boolean isExhaustive =
            parameters.isEmpty() && explorer.wasExhaustive() && !explorer.sawOverflow();
        covered.merge(
            explorer.dimensions(),
            new Coverage(processes, search.depth(), isExhaustive),
            (old, now) -> now.steps() >= old.steps() ? now : old);
      }
    }

    /** Each process may need a number of its own. */
    private boolean lacksRoomToStart() {
      return search.isComplete()
          && search.states() == 0
          && explorer.wasWindowed()
          && extra + 2 < processes;
    }

    /** The next level begins when this one ends, or has long gone on without an end. */
    private void widen(boolean goesOn) {
      if (lacksRoomToStart()) {
        rota.add(new Instance(explorer.dimensions(), excess, level, extra + 1, isCapped));
      } else if (!isWidened
          && level < MOST_LEVELS
          && (explorer.wasWindowed() || ceiling.wasHit())
          && (!goesOn || work > PATIENCE * TURN * level * level * level)) {
        isWidened = true;
        Instance wider = new Instance(explorer.dimensions(), excess, level + 1, extra, isCapped);
        wider.narrower = goesOn ? this : null;
        rota.add(wider);
      }
    }
  }
}
