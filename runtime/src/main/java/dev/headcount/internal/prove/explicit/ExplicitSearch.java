package dev.headcount.internal.prove.explicit;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Evaluator;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.engine.Witness;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.Trace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The states of a specification at fixed sizes, found by evaluation, up to symmetry. The sizes'
 * choices must all be finite.
 */
public final class ExplicitSearch {
  private static final int MOST_NUMERIC_STARTS = 12;
  private static final int MOST_TRIES_PER_STATE = 20_000;
  private static final int WALK_LENGTH = 40;

  /** A state, with how it was first reached. */
  private static final class Visit {
    final long[] state;
    final @Nullable Visit parent;
    final @Nullable Step step;
    final Map<Term, Long> choices;

    Visit(long[] state, @Nullable Visit parent, @Nullable Step step, Map<Term, Long> choices) {
      this.state = state;
      this.parent = parent;
      this.step = step;
      this.choices = choices;
    }
  }

  /** The representative of some states. */
  private static final class Key {
    final long[] state;

    Key(long[] state) {
      this.state = state;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key that && Arrays.equals(state, that.state);
    }

    @Override
    public int hashCode() {
      long hash = 0;
      for (long value : state) {
        hash = (hash + value) * 0x9E3779B97F4A7C15L + 1;
      }
      return Long.hashCode(hash);
    }
  }

  private record Assignment(int slot, Evaluator.Node value) {}

  private record Move(Step step, Evaluator.Node guard, List<Assignment> updates) {}

  private final @Nullable Instance instance;
  private final Problem problem;
  private final Budget budget;
  private final Evaluator evaluator;
  private final Evaluator.Node bad;
  private final List<Move> moves = new ArrayList<>();
  private final UnaryOperator<long[]> representative;
  private final Map<Key, Visit> seen = new HashMap<>();
  private final List<Visit> visits = new ArrayList<>();
  private int expanded;
  private boolean truncated;

  public ExplicitSearch(Task task, Map<String, Integer> sizes, Budget budget) {
    this(task, Instance.closed(task.spec(), sizes), budget);
  }

  private ExplicitSearch(Task task, Instance instance, Budget budget) {
    this(instance, Problem.of(instance.system(), task.question().properties(), List.of()), budget);
  }

  private ExplicitSearch(@Nullable Instance instance, Problem problem, Budget budget) {
    this.instance = instance;
    this.problem = problem;
    this.budget = budget;
    this.representative =
        instance == null
            ? state -> state
            : new SymmetryReduction(instance, problem.variables())::representative;
    this.evaluator = new Evaluator(problem.variables());
    this.bad = evaluator.compile(problem.bad());
    for (Step step : problem.steps()) {
      List<Assignment> updates = new ArrayList<>();
      problem
          .updates(step)
          .forEach(
              (variable, value) ->
                  updates.add(
                      new Assignment(
                          problem.variables().indexOf(variable), evaluator.compile(value))));
      moves.add(new Move(step, evaluator.compile(step.guard()), updates));
    }
  }

  /** A search of a counter system, whose first states are given {@link #from one by one}. */
  public static ExplicitSearch onCounters(Problem problem, Budget budget) {
    return new ExplicitSearch(null, problem, budget);
  }

  /** A new search of the same instance. */
  ExplicitSearch afresh() {
    return new ExplicitSearch(instance, problem, budget);
  }

  /** Whether an int that can grow has been seen beyond a cap. */
  boolean exceeds(long cap) {
    Set<Term> frozen = problem.frozen();
    List<Term> variables = problem.variables();
    return IntStream.range(0, variables.size())
        .filter(i -> !variables.get(i).isEnumerable() && !frozen.contains(variables.get(i)))
        .anyMatch(i -> states().anyMatch(state -> state[i] > cap || state[i] < -cap));
  }

  /** A new search, of the {@link Capping} of this instance. Its paths need not be runs. */
  ExplicitSearch capped(long cap) {
    return new ExplicitSearch(instance, Capping.of(problem, cap), budget);
  }

  /** Whether every choice that a step makes has few values. */
  public static boolean isPossible(Specification spec) {
    return Stream.concat(spec.transitions().stream(), spec.breaches().stream())
        .flatMap(
            move ->
                Stream.concat(
                    move.choices().stream(),
                    move.rounds().stream().flatMap(round -> round.choices().stream())))
        .allMatch(choice -> choice.variable().isEnumerable());
  }

  public Instance instance() {
    return requireNonNull(instance);
  }

  public Problem problem() {
    return problem;
  }

  public Stream<long[]> states() {
    return visits.stream().map(visit -> visit.state);
  }

  /** Whether every reachable state, up to symmetry, has been seen. */
  boolean isComplete() {
    return !truncated && expanded == visits.size();
  }

  /** Searches breadth first, until a bad state or so many states. */
  public Optional<Witness> search(int mostStates) {
    start(mostStates);
    return expand(mostStates);
  }

  /**
   * Goes on from one more first state, which has a value for each variable of the initial formula.
   */
  public Optional<Witness> from(Map<Term, Long> first, int mostStates) {
    truncated = true;
    visit(
        new Visit(
            problem.variables().stream()
                .mapToLong(Trace.valuation(first, Map.of())::valueOf)
                .toArray(),
            null,
            null,
            first));
    return expand(mostStates);
  }

  private Optional<Witness> expand(int mostStates) {
    for (; expanded < visits.size(); expanded++) {
      if (isBad(visits.get(expanded))) {
        return Optional.of(witness(visits.get(expanded), !truncated));
      }
      if (visits.size() > mostStates) {
        break;
      }

      successors(visits.get(expanded));
    }
    return Optional.empty();
  }

  /** Goes on with seeded random walks, which reach deep states that a capped search does not. */
  public Optional<Witness> walk(int steps) {
    Random random = new Random(0);
    List<Visit> options = List.of();
    for (int i = 0; i < steps && !isComplete() && !visits.isEmpty(); i++) {
      List<Visit> from = i % WALK_LENGTH == 0 || options.isEmpty() ? visits : options;
      options = successors(from.get(random.nextInt(from.size())));
      for (Visit visit : options) {
        if (isBad(visit)) {
          return Optional.of(witness(visit, false));
        }
      }
    }
    return Optional.empty();
  }

  private boolean isBad(Visit visit) {
    evaluator.load(visit.state);
    do {
      if (bad.value() == 1) {
        return true;
      }
    } while (evaluator.nextChoices());
    return false;
  }

  /** The solver gives the ints of the first states, and evaluation the finite rest. */
  private void start(int mostStates) {
    Set<Term> numeric = Subterms.variables(problem.initial());
    numeric.addAll(problem.variables());
    numeric.removeIf(variable -> variable.isEnumerable());
    Term magnitude =
        Arithmetic.sum(
            numeric.stream()
                .map(variable -> ite(atLeast(variable, ZERO), variable, times(-1, variable)))
                .toList());
    try (Solver solver = new Solver(budget)) {
      solver.add(problem.initial());
      Term small = solver.flagFor(atMost(magnitude, number(4L * (instance().slots().size() + 1))));
      for (int found = 0; !truncated && (solver.check(small) || solver.check()); found++) {
        Map<Term, Long> numbers = solver.values(numeric);
        solver.add(
            not(
                and(
                    numeric.stream()
                        .map(variable -> variable.is(numbers.getOrDefault(variable, 0L)))
                        .toList())));
        truncated = found == MOST_NUMERIC_STARTS;
        startWith(numbers, mostStates);
      }
    }
  }

  private void startWith(Map<Term, Long> numbers, int mostStates) {
    Evaluator finite = new Evaluator(List.of());
    Rewriter given = Rewriter.at(numbers);
    Evaluator.Node initial = finite.compile(given.apply(problem.initial()));
    List<Evaluator.Node> values =
        problem.variables().stream()
            .map(variable -> finite.compile(given.apply(variable)))
            .toList();
    long tries = 0;
    do {
      budget.check();
      if (initial.value() == 1) {
        long[] state = values.stream().mapToLong(Evaluator.Node::value).toArray();
        Map<Term, Long> choices = finite.choices();
        choices.putAll(numbers);
        visit(new Visit(state, null, null, choices));
      }
      if (visits.size() > mostStates || ++tries > 50L * mostStates) {
        truncated = true;
        return;
      }
    } while (finite.nextChoices());
  }

  private List<Visit> successors(Visit from) {
    budget.check();
    List<Visit> successors = new ArrayList<>();
    int tries = 0;
    for (Move move : moves) {
      evaluator.load(from.state);
      do {
        if (move.guard().value() == 1) {
          long[] next = from.state.clone();
          for (Assignment update : move.updates()) {
            next[update.slot()] = update.value().value();
          }
          successors.add(visit(new Visit(next, from, move.step(), evaluator.choices())));
        }
        if (++tries > MOST_TRIES_PER_STATE) {
          truncated = true;
          return successors;
        }
      } while (evaluator.nextChoices());
    }
    return successors;
  }

  private Visit visit(Visit visit) {
    Visit known = seen.putIfAbsent(new Key(representative.apply(visit.state)), visit);
    if (known == null) {
      visits.add(visit);
    }
    return known == null ? visit : known;
  }

  private Witness witness(Visit last, boolean isShortest) {
    Deque<Trace.Move> path = new ArrayDeque<>();
    Visit visit = last;
    for (; visit.parent != null; visit = visit.parent) {
      path.push(new Trace.Move(requireNonNull(visit.step), visit.choices));
    }
    return new Witness(
        problem, instance, new Trace(visit.choices, List.copyOf(path)), false, isShortest);
  }
}
