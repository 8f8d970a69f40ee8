package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Arithmetic.positive;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.Certificate;
import dev.headcount.internal.certify.CounterProduct;
import dev.headcount.internal.certify.InductiveInvariant;
import dev.headcount.internal.certify.Motion;
import dev.headcount.internal.certify.Question;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.eliminate.TrackingCounters;
import dev.headcount.internal.liveness.Arena.Detail;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.Decision;
import dev.headcount.internal.prove.Portfolio;
import dev.headcount.internal.prove.engine.KnownFacts;
import dev.headcount.internal.prove.engine.Task;
import dev.headcount.internal.prove.predicates.AbstractReachability;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.system.Edge;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.temporal.Pin;
import dev.headcount.internal.temporal.Requirement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The arena of a product on counters, whose invariants come from the engines for safety. */
final class CounterArena implements Arena {
  private static final Duration LONGEST_FOR_INVARIANTS = Duration.ofSeconds(4);

  private static final int PARTS_OF_THE_BUDGET = 3;

  private final CounterProduct product;
  private final TrackingCounters counters;
  private final Portfolio portfolio;
  private final Budget budget;
  private final KnownFacts knownFacts;
  private final Problem problem;
  private final Map<String, CounterArena> deeper = new HashMap<>();
  private final Map<Detail, Function<Budget, Term>> invariants = new EnumMap<>(Detail.class);
  private @Nullable Probe probe;

  CounterArena(CounterProduct product, Portfolio portfolio, Budget budget) {
    this.product = product;
    this.counters = product.counters();
    this.portfolio = portfolio;
    this.budget = budget;
    Question anywhere = product.reaching(FALSE);
    this.knownFacts = new KnownFacts(anywhere.system(), true);
    this.problem = anywhere.problem();
    invariants.put(Detail.CONTROL, knownFacts::facts);
    invariants.put(
        Detail.GUARDS, part -> AbstractReachability.of(reaching(FALSE), control(), part));
  }

  /** The task for the engines whether one of some states can be reached. */
  Task reaching(Term states) {
    return new Task(counters.model(), product.reaching(states), knownFacts, Task.UNBOUNDED);
  }

  @Override
  public CounterProduct product() {
    return product;
  }

  @Override
  public Arena pinning(String sort) {
    return deeper.computeIfAbsent(
        sort, key -> new CounterArena(product.pinning(sort), portfolio, budget));
  }

  @Override
  public Probe probe() {
    if (probe == null) {
      Motion motion = product.motions().get(0);
      probe = new Probe(new Solver(budget), motion, moves(motion));
    }
    return probe;
  }

  /**
   * Counters do not show that processes trade places, or that a fair step changes what they leave
   * out.
   */
  private Term moves(Motion motion) {
    List<Term> signs = new ArrayList<>(List.of(product.changes()));
    Set<String> methods = new LinkedHashSet<>();
    product.runs().spec().fairness().forEach(fairness -> methods.add(fairness.method()));
    counters.sliced().transitions().stream()
        .filter(transition -> transition.actors().size() > 1 || !transition.rounds().isEmpty())
        .forEach(transition -> methods.add(transition.name()));
    methods.forEach(method -> signs.add(motion.takes(Requirement.taking(method))));
    return or(signs);
  }

  /** A process never gains local states that it can go to. */
  @Override
  public Optional<Term> drift() {
    List<LocalState> states = counters.model().states();
    List<BitSet> reach =
        IntStream.range(0, states.size())
            .mapToObj(
                state -> {
                  BitSet own = new BitSet();
                  own.set(state);
                  return own;
                })
            .toList();
    for (boolean grew = true; grew; ) {
      grew = false;
      for (Edge edge : counters.model().edges()) {
        int before = reach.get(edge.from()).cardinality();
        reach.get(edge.from()).or(reach.get(edge.to()));
        grew |= reach.get(edge.from()).cardinality() > before;
      }
    }
    if (counters.model().edges().stream()
        .allMatch(edge -> reach.get(edge.from()).equals(reach.get(edge.to())))) {
      return Optional.empty();
    }
    List<Integer> levels = reach.stream().map(BitSet::cardinality).distinct().sorted().toList();
    Linear rank = new Linear();
    for (int i = 0; i < states.size(); i++) {
      rank.add(levels.indexOf(reach.get(i).cardinality()), states.get(i).counter());
    }
    return Optional.of(counters.lift(rank.build()));
  }

  @Override
  public List<Term> measures(Tail tail, Detail detail) {
    if (detail != Detail.CONTROL) {
      return List.of();
    }
    List<Term> code = new ArrayList<>();
    problem.steps().forEach(step -> code.addAll(step.terms()));
    tail.region().forEach(formula -> code.add(product.count(formula)));
    product
        .runs()
        .requirements()
        .forEach(requirement -> code.add(product.count(requirement.relief())));
    Set<Term> numbers = new LinkedHashSet<>(problem.variables());
    numbers.removeAll(problem.frozen());
    numbers.removeIf(variable -> variable.min() != Term.NO_MIN);
    Set<Term> measures =
        new LinkedHashSet<>(counters.model().states().stream().map(LocalState::counter).toList());
    numbers.forEach(number -> measures.addAll(Measures.ofNumber(number)));
    onState(Subterms.atoms(code)).stream()
        .filter(
            atom ->
                Measures.isComparison(atom)
                    && !Collections.disjoint(Subterms.variables(atom), numbers))
        .forEach(atom -> measures.addAll(Measures.ofComparison(atom)));
    finiteVariables().forEach(variable -> measures.addAll(Measures.ofValues(variable)));
    return lift(measures);
  }

  /** Its probe has all sizes. */
  @Override
  public boolean confirms(Tail tail, Term rank) {
    return true;
  }

  @Override
  public List<Term> keys(Detail detail) {
    Set<Term> keys = control();
    if (detail != Detail.CONTROL) {
      keys.addAll(counters.model().thresholds());
      counters
          .model()
          .exact()
          .steps()
          .forEach(step -> keys.addAll(onState(Subterms.atoms(step.updates().values()))));
    }
    if (detail == Detail.OCCUPANCY) {
      counters.model().states().forEach(state -> keys.add(positive(state.counter())));
    }
    return lift(keys);
  }

  private Set<Term> control() {
    Set<Term> keys = new LinkedHashSet<>(finiteVariables());
    for (Pin pin : product.runs().pins()) {
      fieldsOf(pin).forEach(field -> keys.add(product.count(field)));
    }
    return keys;
  }

  private List<Term> finiteVariables() {
    return problem.variables().stream().filter(Term::isEnumerable).toList();
  }

  @Override
  public List<Term> keysOfLastPin() {
    return fieldsOf(product.runs().lastPin());
  }

  private List<Term> fieldsOf(Pin pin) {
    return counters.sliced().role(pin.sort()).fields(Field.Kind.ENUM_ARRAY).stream()
        .map(field -> counters.meaning(field.variable(), pin.process()))
        .filter(value -> !value.isLiteral())
        .toList();
  }

  private List<Term> onState(Collection<Term> terms) {
    Set<Term> state = Set.copyOf(problem.variables());
    return terms.stream().filter(term -> state.containsAll(Subterms.variables(term))).toList();
  }

  private List<Term> lift(Collection<Term> terms) {
    return terms.stream().map(counters::lift).toList();
  }

  @Override
  public boolean strengthen(Detail detail) {
    Function<Budget, Term> search = invariants.remove(detail);
    if (search == null) {
      return false;
    }
    try {
      Term invariant = search.apply(budget.part(LONGEST_FOR_INVARIANTS, PARTS_OF_THE_BUDGET));
      product.exclude(
          FALSE,
          Certificate.check(product.reaching(FALSE), new InductiveInvariant(invariant), budget));
      return true;
    } catch (Undecided e) {
      // The derivation may do without this invariant.
      budget.check();
      return false;
    }
  }

  @Override
  public boolean exclude(Term states, Duration longest) {
    Decision decision =
        portfolio.decide(reaching(states), budget.part(longest, PARTS_OF_THE_BUDGET));
    budget.check();
    if (decision instanceof Decision.Proved proved) {
      product.exclude(states, proved.certificate());
    }
    return decision instanceof Decision.Proved;
  }

  @Override
  public void close() {
    deeper.values().forEach(CounterArena::close);
    if (probe != null) {
      probe.close();
    }
  }
}
