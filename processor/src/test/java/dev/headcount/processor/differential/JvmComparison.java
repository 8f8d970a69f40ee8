package dev.headcount.processor.differential;

import static com.google.common.truth.Truth.assertWithMessage;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.Machine;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.Visit;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.Abstraction;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Problem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Holds a model's counter systems against the JVM at one size: first states, steps, breaches and
 * properties must be the same, once counted.
 */
final class JvmComparison {
  private static final int MOST_STATES = 15;
  private static final int MOST_PROJECTED = 2;

  private record Place(
      List<int[]> path, Map<Term, Long> exactGhosts, Map<Term, Long> declaredGhosts) {}

  private final CompiledModel model;
  private final Specification spec;
  private final Map<String, Integer> sizes;
  private final Map<String, Long> parameters;
  private final Explorer explorer;
  private final Solver solver;
  private final CountedSystem exact;
  private final CountedSystem declared;
  private final Map<Object, Set<List<Long>>> solved = new HashMap<>();
  int comparisons;

  JvmComparison(
      CompiledModel model,
      Bytecode code,
      Map<String, Integer> sizes,
      Map<String, Long> parameters,
      Solver solver) {
    this.model = model;
    this.spec = model.spec();
    this.sizes = sizes;
    this.parameters = parameters;
    this.solver = solver;
    this.explorer = new Explorer(code, new Dimensions(sizes, parameters), 2, work -> {});
    this.exact =
        new CountedSystem(
            "exact",
            model,
            sizes,
            parameters,
            model.exact().assuming(model.arrayInvariants()),
            model.states(),
            List.of());
    Abstraction abstraction = model.abstraction();
    this.declared =
        abstraction == null
            ? exact
            : new CountedSystem(
                "declared",
                model,
                sizes,
                parameters,
                abstraction.projected().assuming(model.arrayInvariants()),
                abstraction.states(),
                abstraction.counters());
  }

  /**
   * Compares every size up to a total, with each parameter at its least value and the next. Gives
   * the number of comparisons.
   */
  static int ofSmallInstances(CompiledModel model, ClassLoader loader, int mostProcesses) {
    Bytecode code = Bytecode.of(model.relational(), loader);
    int comparisons = 0;
    for (int total = 0; total <= mostProcesses; total++) {
      for (Map<String, Integer> sizes : Instance.distributions(model.spec().roles(), total)) {
        for (Map<String, Long> parameters : smallParameters(model.spec())) {
          try (Solver solver = new Solver(Budget.of(Duration.ofMinutes(2)))) {
            JvmComparison comparison = new JvmComparison(model, code, sizes, parameters, solver);
            comparison.run();
            comparisons += comparison.comparisons;
          }
        }
      }
    }
    return comparisons;
  }

  static List<Map<String, Long>> smallParameters(Specification spec) {
    List<Field> fields = spec.fields(Field.Kind.PARAMETER);
    return IntStream.range(0, 1 << fields.size())
        .mapToObj(
            bits ->
                IntStream.range(0, fields.size())
                    .boxed()
                    .collect(
                        Collectors.toMap(
                            i -> fields.get(i).name(),
                            i -> fields.get(i).variable().min() + (bits >> i & 1))))
        .toList();
  }

  private void run() {
    List<int[]> first = explorer.initialStates().stream().map(Visit::state).toList();
    for (CountedSystem view : List.of(exact, declared)) {
      Term initial =
          and(
              view.system().initial(),
              and(
                  exact.fixed().entrySet().stream()
                      .map(value -> value.getKey().is(value.getValue()))
                      .toList()));
      expect(
          view,
          "first states",
          solutions(initial, view.system().variables()),
          first.stream().map(state -> view.vector(state)).collect(Collectors.toSet()));
    }
    for (String invariant : model.arrayInvariants()) {
      Problem problem = Problem.of(exact.system(), List.of(invariant), List.of());
      expect(
          exact,
          "a first state breaks " + invariant,
          isSatisfiable(Rewriter.at(exact.fixed()).apply(and(problem.initial(), problem.bad()))),
          first.stream().anyMatch(state -> !holds(invariant, List.of(state))));
    }
    Random random = new Random(0);
    List<Place> pending =
        new ArrayList<>(
            first.stream()
                .map(
                    state ->
                        new Place(
                            List.of(state), exact.firstGhosts(state), declared.firstGhosts(state)))
                .toList());
    Set<Object> seen = new HashSet<>();
    while (!pending.isEmpty() && seen.size() < MOST_STATES) {
      Place visit = pending.remove(random.nextInt(pending.size()));
      int[] state = visit.path.get(visit.path.size() - 1);
      if (seen.add(List.of(exact.vector(state), visit.exactGhosts))) {
        compareAt(exact, visit.path, visit.exactGhosts, List.of(state));
        if (declared != exact && seen.size() <= MOST_PROJECTED) {
          compareAt(declared, visit.path, visit.declaredGhosts, declared.alike(state));
        }
        for (Action transition : model.relational().methods()) {
          explorer.successors(explorer.at(state), transition).stream()
              .filter(next -> !next.failsAssertion())
              .forEach(
                  next ->
                      pending.add(
                          new Place(
                              append(visit.path, next.state()),
                              exact.nextGhosts(state, visit.exactGhosts),
                              declared.nextGhosts(state, visit.declaredGhosts))));
        }
      }
    }
  }

  /**
   * Compares at the end of a path. The sources are the states that the view cannot tell from it,
   * apart from their ints.
   */
  private void compareAt(
      CountedSystem view, List<int[]> path, Map<Term, Long> ghosts, List<int[]> sources) {
    int[] state = path.get(path.size() - 1);
    Rewriter now = view.at(state, ghosts);
    for (Property property : spec.properties()) {
      if (property.kind() != Property.Kind.ASSERTIONS
          && !property.isLiveness()
          && !model.arrayInvariants().contains(property.name())) {
        expect(
            view,
            property.name() + " in " + describe(state),
            now.valueOf(view.system().goal(property.name()).target()) == 1,
            holds(property.name(), path) == (property.kind() == Property.Kind.REACHABLE));
      }
    }
    List<int[]> past = path.subList(0, path.size() - 1);
    List<int[]> origins =
        sources.stream()
            .flatMap(view::withAnyInts)
            .filter(
                origin ->
                    model.arrayInvariants().stream()
                        .allMatch(invariant -> holds(invariant, append(past, origin))))
            .toList();
    Set<String> broken = new HashSet<>();
    for (Action method : model.relational().methods()) {
      Set<List<Long>> expected = new HashSet<>();
      for (int[] origin : origins) {
        for (Visit next : explorer.successors(explorer.at(origin), method)) {
          if (next.failsAssertion()) {
            broken.add(Property.ASSERTIONS);
            continue;
          }
          expected.add(view.vector(next.state()));
          model.arrayInvariants().stream()
              .filter(invariant -> !holds(invariant, append(append(past, origin), next.state())))
              .forEach(broken::add);
        }
      }

      Set<List<Long>> actual = new HashSet<>();
      view.system().steps().stream()
          .filter(step -> spec.move(step.move()).name().equals(method.name()))
          .forEach(
              step ->
                  actual.addAll(
                      solutions(
                          now.apply(step.guard()),
                          view.system().variables().stream()
                              .map(
                                  variable ->
                                      now.apply(step.updates().getOrDefault(variable, variable)))
                              .toList())));
      expect(view, method.name() + " from " + describe(state), actual, expected);
    }
    view.system()
        .goals()
        .forEach(
            (name, goal) ->
                expect(
                    view,
                    "a breach of " + name + " from " + describe(state),
                    isSatisfiable(
                        or(
                            goal.breaches().stream()
                                .map(breach -> now.apply(breach.guard()))
                                .toList())),
                    broken.contains(name)));
  }

  private void expect(CountedSystem view, String what, Object actual, Object expected) {
    comparisons++;
    assertWithMessage(
            "%s, %s system on %s, with %s %s: %s",
            spec.simpleName(), view.name(), view.system().variables(), sizes, parameters, what)
        .that(actual)
        .isEqualTo(expected);
  }

  private Run.State describe(int[] state) {
    return explorer.layout().describe(state);
  }

  private boolean holds(String property, List<int[]> path) {
    Machine machine = explorer.machine().orElseThrow();
    machine.restore(path.get(path.size() - 1));
    return machine.evaluate(spec.property(property), path);
  }

  private static List<int[]> append(List<int[]> path, int[] state) {
    return Stream.concat(path.stream(), Stream.of(state)).toList();
  }

  private boolean isSatisfiable(Term formula) {
    return !solutions(formula, List.of()).isEmpty();
  }

  /** The values that some terms take in the models of a formula. */
  private Set<List<Long>> solutions(Term formula, List<Term> terms) {
    Set<Term> variables =
        Subterms.variables(Stream.concat(Stream.of(formula), terms.stream()).toList());
    if (formula == FALSE || variables.isEmpty()) {
      return formula == TRUE ? Set.of(terms.stream().map(Term::value).toList()) : Set.of();
    }
    return solved.computeIfAbsent(
        List.of(formula, terms),
        key -> {
          Term query = Term.flag("query#" + solved.size());
          solver.add(implies(query, formula));
          Set<List<Long>> solutions = new HashSet<>();
          while (solutions.size() < 5_000 && solver.check(query)) {
            List<Long> values = terms.stream().map(solver::value).toList();
            solutions.add(values);
            solver.add(
                not(
                    and(
                        query,
                        and(
                            IntStream.range(0, terms.size())
                                .mapToObj(i -> terms.get(i).is(values.get(i)))
                                .toList()))));
          }
          solver.add(not(query));
          return solutions;
        });
  }
}
