package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some of what a model's bytecode does: a breadth-first search of the smallest instances, and then
 * random walks in larger ones. It is seeded and counts work, never time, so it is the same
 * everywhere.
 */
public final class Sample {
  /** In the units of an {@link Explorer}'s meter. */
  private static final int LEAST_WORK = 110_000;

  private static final int WORK_FOR_EACH_METHOD = 14_000;
  private static final int MOST_WORK = 900_000;

  /** A model with no small instance gets this many times the work. */
  private static final int FOR_LARGE = 4;

  /** One with nothing but liveness gets one part in so many. */
  private static final int FOR_LIVENESS_ALONE = 3;

  private static final int MOST_SEARCHED_PROCESSES = 4;
  private static final int MOST_WALKED_PROCESSES = 7;
  private static final int MOST_PARAMETER_TRIES = 16;
  private static final int VALUATIONS_FOR_EACH_SIZE = 3;
  private static final int MOST_RUNS_IN_ORDER = 24;
  private static final int MOST_SEARCHED_STEPS = 64;
  private static final Window WINDOW = Window.of(2);
  private static final int WALK_LENGTH = 48;
  private static final int TRIES_FOR_EACH_METHOD = 6;

  /** A phase has used its share of the work. */
  private static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1;

    Spent() {
      super(null, null, false, false);
    }
  }

  private final Bytecode code;
  private final RelationalSpec spec;
  private final Runnable poll;
  private final Random random = new Random(0);
  private final SmallestRuns runs;
  private final List<Visit> visits = new ArrayList<>();
  private final List<BreadthFirstSearch> searches = new ArrayList<>();
  private final List<Explorer> walkable = new ArrayList<>();
  private @Nullable String failure;
  private int walkedStates;
  private long work;
  private long allowance;

  private Sample(Bytecode code, Runnable poll) {
    this.code = code;
    this.spec = code.spec();
    this.poll = poll;
    this.runs = new SmallestRuns(spec);
  }

  /**
   * Samples a model.
   *
   * @param someStart asked for a run with no steps if no small instance has a first state with
   *     members in every group
   * @param poll called again and again; it may throw to stop the sampling
   */
  public static Sample of(Bytecode code, Supplier<Optional<Run>> someStart, Runnable poll) {
    Sample sample = new Sample(code, poll);
    int work =
        Math.max(
            LEAST_WORK, Math.min(MOST_WORK, WORK_FOR_EACH_METHOD * code.spec().methods().size()));
    // A proof of liveness is also held against a search for lassos, which does more than the rest.
    work /= code.spec().stateProperties().isEmpty() ? FOR_LIVENESS_ALONE : 1;
    sample.spend(work / 4, sample::startSmallInstances);
    if (sample.lacksStart()) {
      Optional<Run> start = someStart.get();
      work *=
          start.filter(run -> run.processes() > MOST_WALKED_PROCESSES).isPresent() ? FOR_LARGE : 1;
      sample.spend(
          work / 3,
          () ->
              start
                  .filter(run -> run.processes() <= MOST_WALKED_PROCESSES)
                  .ifPresent(sample::startLike));
      if (sample.lacksStart()) {
        sample.spend(work / 2, () -> start.ifPresent(sample::startFrom));
      }
    }
    sample.spend(work * 2 / 3, sample::search);
    sample.spend(work, sample::walk);
    return sample;
  }

  /** Runs a phase until the work so far reaches a total. */
  private void spend(long total, Runnable phase) {
    allowance = total;
    try {
      phase.run();
    } catch (Spent e) {
      // What the phase has seen stands.
    } catch (Explorer.Failure e) {
      failure = failure == null ? e.getMessage() : failure;
    }
  }

  private Explorer explorer(Dimensions dimensions) {

    return new Explorer(
        code,
        dimensions,
        method -> WINDOW,
        MOST_RUNS_IN_ORDER,
        random,
        cost -> {
          poll.run();
          work += cost;
          if (work > allowance) {
            throw new Spent();
          }
        });
  }

  private BreadthFirstSearch search(Explorer explorer) {
    BreadthFirstSearch search =
        new BreadthFirstSearch(explorer, runs, true, visits::add, visit -> true);
    searches.add(search);
    return search;
  }

  private void startSmallInstances() {
    for (int total = 0; total <= MOST_SEARCHED_PROCESSES; total++) {
      for (Map<String, Integer> sizes : Dimensions.distributions(spec.sorts(), total).toList()) {
        int started = 0;
        Set<Map<String, Long>> tried = new HashSet<>();
        for (int i = 0; i < MOST_PARAMETER_TRIES && started < VALUATIONS_FOR_EACH_SIZE; i++) {
          Map<String, Long> parameters = parameters(Math.min(i, 1 + i / 6), i == 1);
          if (tried.add(parameters)) {
            Explorer explorer = explorer(new Dimensions(sizes, parameters));
            BreadthFirstSearch search = search(explorer);
            search.start();
            if (search.states() > 0) {
              walkable.add(explorer);
              started++;
            }
          }
        }
      }
    }
  }

  /** Each parameter at most so far above its least value, or exactly. */
  private Map<String, Long> parameters(int excess, boolean isExact) {
    Map<String, Long> values = new LinkedHashMap<>();
    for (Location parameter : spec.fields(Location.Kind.PARAMETER)) {
      long value = parameter.variable().min() + (isExact ? excess : random.nextInt(excess + 1));
      values.put(parameter.name(), Math.min(value, Integer.MAX_VALUE));
    }
    return values;
  }

  private boolean lacksStart() {
    return failure == null
        && visits.stream().allMatch(first -> first.dimensions().sizes().containsValue(0));
  }

  /** One first state may lead nowhere, so all with its sizes and parameters are taken. */
  private void startLike(Run run) {
    Explorer explorer = explorer(new Dimensions(run.groups(), run.parameters()));
    walkable.add(explorer);
    search(explorer).start();
  }

  private void startFrom(Run run) {
    Explorer explorer = explorer(new Dimensions(run.groups(), run.parameters()));
    try {
      search(explorer).startAt(explorer.startOf(run));
      walkable.add(explorer);
    } catch (ExactArithmetic.Overflow e) {
      // No run of the mathematical model starts there on the JVM.
    }
  }

  /** The instances take turns, so that one with no end of states does not starve the others. */
  private void search() {
    List<BreadthFirstSearch> open =
        new ArrayList<>(searches.stream().filter(search -> search.states() > 0).toList());
    while (!open.isEmpty()) {
      open.removeIf(search -> search.depth() < 0 || search.depth() >= MOST_SEARCHED_STEPS);
      open.forEach(BreadthFirstSearch::expand);
    }
  }

  /** Every other walk is in a new instance, and the rest go on from states that were seen. */
  private void walk() {
    int searched = visits.size();
    if (searched == 0) {
      return;
    }
    // It ends when the work is spent.
    for (int walk = 0; ; walk++) {
      if (walk % 2 == 0) {
        Visit from = visits.get(random.nextInt(searched));
        walkable.stream()
            .filter(explorer -> explorer.dimensions() == from.dimensions())
            .findFirst()
            .ifPresent(explorer -> walk(explorer, from));
      } else {
        Map<String, Integer> sizes = new LinkedHashMap<>();
        spec.sorts()
            .forEach(
                sort ->
                    sizes.put(
                        sort.name(),
                        1
                            + random.nextInt(
                                Math.max(2, MOST_WALKED_PROCESSES / spec.sorts().size()))));
        Explorer explorer =
            explorer(
                new Dimensions(sizes, parameters(random.nextInt(MOST_WALKED_PROCESSES), false)));
        explorer
            .randomStart()
            .ifPresent(
                first -> {
                  note(first, explorer);
                  walk(explorer, first);
                });
      }
    }
  }

  private void walk(Explorer explorer, Visit first) {
    List<Action> methods = code.methods();
    Visit at = first;
    for (int steps = 0, tries = 0;
        steps < WALK_LENGTH
            && tries < TRIES_FOR_EACH_METHOD * methods.size()
            && !at.failsAssertion();
        tries++) {
      Optional<Visit> next = explorer.randomStep(at, methods.get(random.nextInt(methods.size())));
      if (next.isPresent()) {
        at = next.get();
        note(at, explorer);
        steps++;
        tries = 0;
      }
    }
  }

  private void note(Visit visit, Explorer explorer) {
    visits.add(visit);
    runs.examine(visit, explorer);
    walkedStates++;
  }

  /** Every first state and every step that was seen, each after the state that it leaves. */
  public List<Visit> visits() {
    return Collections.unmodifiableList(visits);
  }

  /** In how many states the properties' methods were run. */
  public int states() {
    return walkedStates + searches.stream().mapToInt(BreadthFirstSearch::states).sum();
  }

  /** The size of the largest instance that has a state. */
  public int mostProcesses() {
    return visits.stream().mapToInt(visit -> visit.layout().processes()).max().orElse(0);
  }

  public SmallestRuns runs() {
    return runs;
  }

  /** Whether some run was left out because a number would have overflowed. */
  public boolean sawOverflow() {
    return code.sawOverflow();
  }

  /** Where the model's code could not be run, if anywhere. */
  public Optional<String> failure() {
    return Optional.ofNullable(failure);
  }

  /** Whether the search was complete enough to show that no run to the same goal is smaller. */
  public boolean showsSmallest(Visit end) {
    int processes = end.dimensions().processes();
    return spec.fields(Location.Kind.PARAMETER).isEmpty()
        && IntStream.rangeClosed(0, processes)
            .allMatch(
                total ->
                    Dimensions.distributions(spec.sorts(), total)
                        .allMatch(
                            sizes ->
                                searches.stream()
                                    .anyMatch(
                                        search ->
                                            search.dimensions().sizes().equals(sizes)
                                                && search.coversRunsShorterThan(
                                                    total < processes
                                                        ? Integer.MAX_VALUE
                                                        : end.steps()))));
  }
}
