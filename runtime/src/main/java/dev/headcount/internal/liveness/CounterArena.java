package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Arithmetic.positive;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.CounterProduct;
import dev.headcount.internal.certify.Motion;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.eliminate.TrackingCounters;
import dev.headcount.internal.liveness.Arena.Detail;
import dev.headcount.internal.liveness.Arena.Effort;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.predicates.AbstractReachability;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.system.LocalState;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.temporal.Pin;
import dev.headcount.internal.temporal.Requirement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The arena of a product on counters, whose invariants come from the engines for safety. */
final class CounterArena implements Arena {
  private final CounterLemmas lemmas;
  private final CounterProduct product;
  private final TrackingCounters counters;
  private final Problem problem;
  private final Supplier<Term> ofTheModel;
  private final boolean hasOwnBits;
  private final Budget budget;
  private final Map<String, CounterArena> deeper = new HashMap<>();
  private final Set<Effort> made = EnumSet.noneOf(Effort.class);
  private @Nullable Probe probe;
  private @Nullable LocalOrder order;

  /** The supplier gives an invariant of the model alone. */
  CounterArena(CounterLemmas lemmas, Supplier<Term> ofTheModel, Budget budget) {
    this(lemmas, ofTheModel, 0, budget);
  }

  private CounterArena(
      CounterLemmas lemmas, Supplier<Term> ofTheModel, int earlierBits, Budget budget) {
    this.lemmas = lemmas;
    this.product = lemmas.product();
    this.counters = product.counters();
    this.problem = product.reaching(FALSE).problem();
    this.ofTheModel = ofTheModel;
    this.hasOwnBits = bits().size() > earlierBits;
    this.budget = budget;
  }

  private List<Term> bits() {
    return product.runs().tableau().bits();
  }

  @Override
  public CounterProduct product() {
    return product;
  }

  @Override
  public Arena pinning(String sort) {
    return deeper.computeIfAbsent(
        sort, key -> new CounterArena(lemmas.pinning(sort), () -> TRUE, bits().size(), budget));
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

  @Override
  public Optional<Term> drift() {
    return order().rank().map(counters::lift);
  }

  LocalOrder order() {
    order = order == null ? new LocalOrder(counters.model()) : order;
    return order;
  }

  @Override
  public List<Term> backlog() {
    return List.of();
  }

  @Override
  public boolean prefersOneMember() {
    return false;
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
    return withPins(finiteVariables());
  }

  /** Some keys on the counters, and the fields of the pinned processes. */
  private Set<Term> withPins(List<Term> others) {
    Set<Term> keys = new LinkedHashSet<>(others);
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
  public boolean strengthen(Effort effort) {
    return made.add(effort)
        && switch (effort) {
          case SIMPLE -> lemmas.learnFacts();
          case APART -> learnApart();
          case TOGETHER ->
              lemmas.learn((task, part) -> AbstractReachability.of(task, control(), part));
        };
  }

  private boolean learnApart() {
    boolean knowsTheModel = lemmas.learn(ofTheModel.get());
    boolean knowsTheBits =
        hasOwnBits
            && lemmas.learn(
                (task, part) -> AbstractReachability.byKeys(task, withPins(bits()), part));
    return knowsTheModel || knowsTheBits;
  }

  @Override
  public boolean exclude(Term states, Duration longest) {
    return lemmas.exclude(states, longest);
  }

  @Override
  public void close() {
    deeper.values().forEach(CounterArena::close);
    if (probe != null) {
      probe.close();
    }
  }
}
