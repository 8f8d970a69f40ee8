package dev.headcount.internal.examine;

import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import dev.headcount.internal.logic.Evaluator;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Choice;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.TransitionSystem;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that the first states and steps of a sample are those of a system. Evaluation settles
 * most; a solver finds the flows of a round. Both have a budget of work, which the methods share
 * evenly.
 */
final class Simulation {
  /** A unit is one node of a formula, evaluated once. */
  private static final long WORK = 800_000;

  /** Preparing or rewriting a node costs about as much as so many evaluations. */
  private static final int SLOW = 20;

  private static final int MOST_QUERIES = 32;
  private static final int MOST_TRIES = 24;

  private record Assignment(int position, Evaluator.Node value) {}

  /**
   * Evaluation tries each variable from its least value up, so it can try all only if each has one.
   */
  private record Prepared(
      Evaluator.Node guard, List<Assignment> updates, int size, boolean isEnumerable) {}

  private final Specification spec;
  private final Problem problem;
  private final List<Term> variables;
  private final Valuation valuation;
  private final Budget budget;

  /** It is given the next state too, since a projection's guards speak of it. */
  private final Evaluator evaluator;

  private final Map<String, List<Step>> steps;
  private final IdentityHashMap<Step, Prepared> prepared = new IdentityHashMap<>();

  /** True for what is in the system, and false for what was too costly to settle. */
  private final Map<List<Object>, Boolean> settled = new HashMap<>();

  private @Nullable Solver solver;
  private long work;
  private int queries;

  private Simulation(
      Specification spec, TransitionSystem system, Reading reading, Ghosts ghosts, Budget budget) {
    this.spec = spec;
    this.problem = Problem.of(system, system.goals().keySet(), List.of());
    this.variables = problem.variables();
    this.valuation = new Valuation(variables, reading, ghosts::at);
    this.budget = budget;
    this.evaluator =
        new Evaluator(
            Stream.concat(variables.stream(), variables.stream().map(Term::primed)).toList());
    this.steps = system.steps().stream().collect(groupingBy(step -> spec.move(step.move()).name()));
  }

  /**
   * How many different steps and first states were compared.
   *
   * @throws Difference if one is not in the system
   */
  static int check(
      Specification spec,
      TransitionSystem system,
      Reading reading,
      Ghosts ghosts,
      List<Visit> visits,
      Budget budget) {
    Simulation simulation = new Simulation(spec, system, reading, ghosts, budget);
    try {
      return simulation.compare(
          Turns.of(visits.stream().filter(visit -> !visit.failsAssertion()).toList()));
    } finally {
      if (simulation.solver != null) {
        simulation.solver.close();
      }
    }
  }

  private int compare(List<Visit> visits) {
    Map<String, Transition> methods =
        spec.methods().stream().collect(toMap(Transition::name, method -> method));

    for (Visit visit : visits) {
      if (work > WORK) {
        break;
      }
      budget.check();
      work += 100L + variables.size();
      Visit parent = visit.parent();
      try {
        if (parent == null) {
          checkFirstState(visit);
        } else {
          checkStep(parent, visit, requireNonNull(methods.get(visit.transition())));
        }
      } catch (ArithmeticException e) {
        throw Difference.pastLong(visit);
      }
    }
    return Collections.frequency(settled.values(), true);
  }

  private void checkFirstState(Visit visit) {
    long[] state = valuation.of(visit, List.of());
    settled.computeIfAbsent(
        List.of(LongBuffer.wrap(state)),
        key -> {
          work += (long) SLOW * Subterms.all(List.of(problem.initial())).size();
          return isSatisfiable(
              Rewriter.at(known(state)).apply(problem.initial()),
              "the initializers give a first state that the proof leaves out.",
              visit);
        });
  }

  private void checkStep(Visit parent, Visit visit, Transition method) {
    List<Integer> actors = new ArrayList<>();
    for (int i = 0; i < visit.move().arguments().size(); i++) {
      if (method.arguments().get(i).actor() != Choice.NO_ACTOR) {
        actors.add(Integer.valueOf(visit.move().arguments().get(i)));
      }
    }
    long[] from = Valuation.settled(valuation.of(parent, actors));
    long[] to = valuation.of(visit, actors);
    settled.computeIfAbsent(
        List.of(method.name(), LongBuffer.wrap(from), LongBuffer.wrap(to)),
        key -> isStep(from, to, method, visit));
  }

  private boolean isStep(long[] from, long[] to, Transition method, Visit visit) {
    List<Term> changed =
        IntStream.range(0, from.length)
            .filter(i -> to[i] != from[i] && to[i] != Reading.FREE)
            .mapToObj(variables::get)
            .toList();
    long[] both = Arrays.copyOf(from, 2 * from.length);
    System.arraycopy(Valuation.settled(to), 0, both, from.length, to.length);
    List<Step> open = new ArrayList<>();
    for (Step step : steps.getOrDefault(method.name(), List.of())) {
      work += 4;
      if (changed.stream()
          .allMatch(variable -> step.updates().containsKey(variable) || isMonitor(variable))) {
        Prepared ready = prepared.computeIfAbsent(step, this::prepare);
        evaluator.load(both);
        int tries = 0;
        do {
          work += ready.size();
          if (leadsTo(ready, to)) {
            return true;
          }
        } while (++tries < MOST_TRIES && evaluator.nextChoices());
        if (tries == MOST_TRIES || !ready.isEnumerable()) {
          open.add(step);
        }
      }
    }
    if (!open.isEmpty() && queries == MOST_QUERIES) {
      return false;
    }
    Map<Term, Long> given = known(from);
    known(to).forEach((variable, value) -> given.put(variable.primed(), value));
    Rewriter values = Rewriter.at(given);
    return isSatisfiable(
        or(open.stream().map(step -> relation(step, values, to)).toList()),
        method.name() + " (" + method.site() + ") takes a step that the proof leaves out.",
        visit);
  }

  private boolean isMonitor(Term variable) {
    return problem.monitors().stream().anyMatch(monitor -> monitor.variable() == variable);
  }

  private Prepared prepare(Step step) {
    Map<Term, Term> updates = problem.updates(step);
    List<Term> terms = Stream.concat(Stream.of(step.guard()), updates.values().stream()).toList();
    int size = Subterms.all(terms).size();
    work += (long) SLOW * size;
    return new Prepared(
        evaluator.compile(step.guard()),
        updates.entrySet().stream()
            .map(
                update ->
                    new Assignment(
                        valuation.positionOf(update.getKey()),
                        evaluator.compile(update.getValue())))
            .toList(),
        size,
        problem.locals(terms).stream().allMatch(local -> local.min() != Term.NO_MIN));
  }

  private static boolean leadsTo(Prepared step, long[] to) {
    if (step.guard().value() == 0) {
      return false;
    }
    for (Assignment update : step.updates()) {
      if (to[update.position()] != Reading.FREE
          && to[update.position()] != update.value().value()) {
        return false;
      }
    }
    return true;
  }

  /** What a step's own variables must satisfy to lead to a state. */
  private Term relation(Step step, Rewriter values, long[] to) {
    List<Term> conjuncts = new ArrayList<>(List.of(values.apply(step.guard())));
    problem
        .updates(step)
        .forEach(
            (variable, value) -> {
              long wanted = to[valuation.positionOf(variable)];
              conjuncts.add(wanted == Reading.FREE ? TRUE : values.apply(value).is(wanted));
            });
    return and(conjuncts);
  }

  private Map<Term, Long> known(long[] state) {
    Map<Term, Long> values = new HashMap<>();
    for (int i = 0; i < state.length; i++) {
      if (state[i] != Reading.FREE) {
        values.put(variables.get(i), state[i]);
      }
    }
    return values;
  }

  private boolean isSatisfiable(Term formula, String otherwise, Visit visit) {
    boolean holds = formula == TRUE;
    if (!formula.isLiteral()) {
      if (queries == MOST_QUERIES) {
        return false;
      }
      queries++;
      solver = solver == null ? new Solver(budget) : solver;
      Term asked = Term.flag("asked#" + queries);
      solver.add(implies(asked, formula));
      holds = solver.check(asked);
      solver.add(not(asked));
    }
    if (!holds) {
      throw new Difference(otherwise, visit);
    }
    return true;
  }
}
