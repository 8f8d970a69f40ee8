package dev.headcount.internal.lasso;

import static dev.headcount.internal.replay.Rota.TURN;

import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.Rota;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.spec.Property;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Searches a model's small instances for a fair lasso on which a formula is false, with the fewest
 * processes.
 *
 * <p>An instance may have no end of states, so all take turns in a {@link Rota}, with a penalty for
 * their size, parameters, windows and numbers.
 *
 * <p>One thread at a time may {@link #search}. Any may call the other methods meanwhile.
 */
public final class LassoSearch {
  /**
   * A lasso that has yet to be replayed.
   *
   * @param isSmallest whether no lasso has fewer processes
   */
  public record Found(Run run, boolean isSmallest) {}

  /**
   * How far there is no lasso.
   *
   * @param exhaustiveBelow there is none with fewer processes than this
   * @param searchedBelow the same, but only for small parameters and small unbounded choices, and
   *     for runs that do not overflow
   * @param states how many were seen in all instances, each with its part of the formula
   */
  public record Coverage(int exhaustiveBelow, int searchedBelow, long states) {}

  private static final int MOST_LEVELS = 64;

  /** Most bugs show with this many processes, this many sets of parameters, and these windows. */
  private static final int USUAL_PROCESSES = 3;

  private static final int USUAL_RANKS = 6;
  private static final int USUAL_LEVEL = 3;

  /** How many turns the first level has before the second begins beside it. */
  private static final int PATIENCE = 20;

  private final StateGraphs graphs;
  private final RelationalSpec spec;
  private final Sieve sieve;
  private final String name;
  private final Violation violation;
  private final Rota<Task> rota = new Rota<>();

  private final Queue<Dimensions> suggestions = new ConcurrentLinkedQueue<>();
  private final AtomicInteger least = new AtomicInteger();
  private final AtomicInteger most = new AtomicInteger(Integer.MAX_VALUE);

  private final SizeLedger ledger = new SizeLedger();

  private volatile @Nullable Lasso best;
  private volatile Coverage coverage = new Coverage(0, 0, 0);
  private volatile @Nullable String failure;
  private @Nullable List<StateGraph> explored;
  private long work;
  private long workWhenFound;

  private long states;

  LassoSearch(StateGraphs graphs, String name, Violation violation) {
    this.graphs = graphs;
    this.spec = graphs.spec();
    this.sieve = Sieve.of(spec);
    this.name = name;
    this.violation = violation;
    add(new Size(0));
  }

  /** A search for a violation of a liveness property. */
  public static LassoSearch of(StateGraphs graphs, Property property) {
    return new LassoSearch(graphs, property.name(), Violation.of(graphs.spec(), property));
  }

  /** One for a fair lasso on which any formula is false. Its run names no property. */
  public static LassoSearch falsifying(StateGraphs graphs, Temporal formula) {
    return new LassoSearch(graphs, "", new Violation(graphs.spec(), formula.negated()));
  }

  /** Takes it as known that no lasso has fewer processes. */
  public void startAt(int processes) {
    least.accumulateAndGet(processes, Math::max);
  }

  /** Looks only for lassos of at most so many processes, as when one with more is known. */
  public void stopAt(int processes) {
    most.accumulateAndGet(processes, Math::min);
  }

  /** Gives an instance as much work as the smallest ones have. */
  public void suggest(Dimensions dimensions) {
    suggestions.add(dimensions);
  }

  /**
   * Searches on from where it was, until nothing is left, or it has a lasso and has searched the
   * smaller sizes. If those have no end, it gives them as much work again as the lasso took.
   *
   * @param poll run after every millisecond or so of work; it may throw to stop the search
   */
  public Optional<Found> search(Runnable poll) {
    return search(Long.MAX_VALUE, poll);
  }

  /** The same, until it has done so much work in all; see {@link Rota#TURN}. */
  public Optional<Found> search(long mostWork, Runnable poll) {
    try {
      while (work < mostWork && !isOver()) {
        poll.run();
        takeTurn(poll);
      }
      for (Task task : rota.tasks()) {
        if (best == null && task instanceof Instance instance && isWanted(task)) {
          instance.look(poll);
        }
      }
    } catch (Explorer.Failure e) {
      failure = e.getMessage();
      rota.clear();
    } finally {
      graphs.trim();
    }
    return found();
  }

  /** The lasso with the fewest processes so far. */
  public Optional<Found> found() {
    return lasso()
        .map(lasso -> lasso.run(name))
        .map(run -> new Found(run, coverage().exhaustiveBelow() >= run.processes()));
  }

  public Coverage coverage() {
    Coverage known = coverage;
    return new Coverage(
        Math.max(known.exhaustiveBelow(), least.get()),
        Math.max(known.searchedBelow(), least.get()),
        known.states());
  }

  /** Why the search ended early, if the model's code could not be run. */
  public Optional<String> failure() {
    return Optional.ofNullable(failure);
  }

  Optional<Lasso> lasso() {
    return Optional.ofNullable(best);
  }

  /** From now on, adds each graph that it opens to a list. */
  void collectGraphsIn(List<StateGraph> list) {
    explored = list;
  }

  private boolean isOver() {
    for (Dimensions next = suggestions.poll(); next != null; next = suggestions.poll()) {
      add(new Instance(next, 0, 1, true));
    }
    return rota.isEmpty()
        || (best != null
            && (coverage.searchedBelow() > most.get() || work > 2 * workWhenFound + 100 * TURN));
  }

  private boolean isWanted(Task task) {
    return task.processes <= most.get() && (task instanceof Size || task.processes >= least.get());
  }

  private void takeTurn(Runnable poll) {
    Task task = rota.next();
    long before = task.work();
    boolean goesOn = true;
    try {
      goesOn = isWanted(task) && task.takeTurn(poll);
    } finally {
      work += task.work() - before + 1;
      if (goesOn) {
        rota.add(task);
      } else {
        task.becomeUnusual();
      }
    }
    rota.evictUntil(StateGraphs.MOST_BYTES, largest -> abandon(largest, poll));
    coverage =
        new Coverage(
            ledger.firstOpen(least.get(), most.get(), true),
            ledger.firstOpen(least.get(), most.get(), false),
            states);
  }

  private void add(Task task) {
    if (task.isUsual) {
      ledger.open(task.processes);
    }
    rota.add(task);
  }

  private void abandon(Task task, Runnable poll) {
    if (task.isUsual) {
      ledger.abandon(task.processes);
    }
    task.becomeUnusual();
    if (task instanceof Instance instance) {
      instance.look(poll);
    }
    graphs.trim();
  }

  private abstract class Task implements Rota.Task {
    final int processes;

    /** Whether the coverage waits for it. */
    boolean isUsual;

    Task(int processes, boolean isUsual) {
      this.processes = processes;
      this.isUsual = isUsual;
    }

    @Override
    public double penalty() {
      return Math.pow(4, Math.max(0, processes - USUAL_PROCESSES));
    }

    /** Whether it wants another. */
    abstract boolean takeTurn(Runnable poll);

    final void becomeUnusual() {
      if (isUsual) {
        ledger.close(processes);
      }
      isUsual = false;
    }
  }

  /** Opens the ways to put so many processes into the groups, and the next size. */
  private final class Size extends Task {
    private final Iterator<Map<String, Integer>> distributions;
    private int opened;

    Size(int processes) {
      super(processes, true);
      distributions = Dimensions.distributions(spec.sorts(), processes).iterator();
      if (!spec.fields(Location.Kind.PARAMETER).isEmpty()) {
        ledger.notePartial(processes);
      }
    }

    @Override
    public double penalty() {
      return processes <= least.get() ? 1 : super.penalty();
    }

    @Override
    public long work() {
      return opened * TURN / 20;
    }

    @Override
    boolean takeTurn(Runnable poll) {
      if (opened++ == 0 && processes < SizeLedger.MOST_PROCESSES && !spec.sorts().isEmpty()) {
        add(new Size(processes + 1));
      }
      if (processes < least.get()) {
        return false;
      }
      add(new Parameters(processes, new Instances(graphs, sieve, distributions.next())));
      return distributions.hasNext();
    }
  }

  /** Opens the instances with some sizes. It finds the first states of each before the next. */
  private final class Parameters extends Task {
    private final Instances instances;
    private @Nullable Instance starting;
    private long startWork;

    /** How many had a state. */
    private int rank;

    Parameters(int processes, Instances instances) {
      super(processes, true);
      this.instances = instances;
    }

    @Override
    public double penalty() {
      return super.penalty() * (1 + rank) * (1 + rank);
    }

    @Override
    public long work() {
      return instances.work() + startWork;
    }

    @Override
    boolean takeTurn(Runnable poll) {
      long end = work() + TURN;
      while (starting == null && instances.hasNext() && work() < end) {
        starting =
            instances.next(TURN).map(each -> new Instance(each, rank, 1, false)).orElse(null);
      }
      if (starting != null) {
        Product product = starting.product;
        long before = product.work();
        product.grow(TURN);
        startWork += product.work() - before + TURN / 40;
        if (product.isStarted()) {
          if (product.hasStates() || product.isPartial()) {
            starting.isUsual = isUsual;
            add(starting);
            rank++;
          }

          starting = null;
        }
      }
      if (starting == null && (rank >= USUAL_RANKS || instances.isPastUsual())) {
        becomeUnusual();
      }
      return starting != null || instances.hasNext();
    }
  }

  /** The search of one instance, with the windows of one level. */
  private final class Instance extends Task {
    private final Dimensions dimensions;
    private final int rank;
    private final int level;
    private final boolean isSuggested;
    private final Product product;
    private boolean isWidened;
    private int counted;

    Instance(Dimensions dimensions, int rank, int level, boolean isSuggested) {
      super(dimensions.processes(), false);
      this.dimensions = dimensions;
      this.rank = rank;
      this.level = level;
      this.isSuggested = isSuggested;
      this.product = new Product(graphs.of(dimensions, level), violation);
      if (explored != null) {
        explored.add(product.graph());
      }
    }

    @Override
    public double penalty() {
      return (isSuggested ? 1 : super.penalty() * (1 + rank) * (1 + rank))
          * Math.pow(Math.max(1, (double) level / USUAL_LEVEL), 6)
          * Math.pow(Math.max(1, Math.min(product.excess(), 32) / 8.0), 3);
    }

    @Override
    public long work() {
      return product.work();
    }

    @Override
    public long bytes() {
      return product.bytes();
    }

    @Override
    boolean takeTurn(Runnable poll) {
      product.grow(TURN);
      states += product.nodes().size() - counted;
      counted = product.nodes().size();

      if (product.isWorthALook()) {
        look(poll);
      }
      if (product.isPartial()) {
        ledger.notePartial(processes);
      }
      if (!isWidened
          && product.isWindowed()
          && level < MOST_LEVELS
          && (product.isComplete() || work() > PATIENCE * TURN * level * level * level)) {
        isWidened = true;
        Instance wider = new Instance(dimensions, rank, level + 1, isSuggested);
        wider.isUsual = isUsual && level < USUAL_LEVEL;
        add(wider);
      }
      return !product.isComplete();
    }

    void look(Runnable poll) {
      Optional<Lasso> lasso = processes <= most.get() ? product.look(poll) : Optional.empty();
      if (lasso.isPresent()) {
        best = lasso.get();
        // A suggested instance overtakes the smaller ones, which have yet to have their share.
        workWhenFound = isSuggested ? Math.max(work, 1_000 * TURN) : work;
        stopAt(processes - 1);
      }
    }
  }
}
