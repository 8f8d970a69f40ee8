package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.eliminate.TrackingCounters;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.print.JavaText;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.system.ActivationLiterals;
import dev.headcount.internal.system.Problem;
import dev.headcount.internal.system.Relation;
import dev.headcount.internal.system.Step;
import dev.headcount.internal.system.TransitionSystem;
import dev.headcount.internal.temporal.FairRuns;
import dev.headcount.internal.temporal.Pin;
import dev.headcount.internal.temporal.Requirement;
import dev.headcount.internal.temporal.Tableau;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The product on counters. Its lemmas are certificates of safety on the same system. One thread
 * only.
 */
public final class CounterProduct extends Product {
  private final Function<List<Pin>, TrackingCounters> systems;
  private final TrackingCounters counters;
  private final Term assumed;
  private final Map<String, CounterProduct> deeper = new HashMap<>();
  private final List<Term> invariants = new ArrayList<>();
  private final Specification spec;
  private final TransitionSystem system;
  private final Problem problem;
  private final Term wellFormed;
  private @Nullable Steps steps;

  /**
   * The product of some runs.
   *
   * @param systems gives the counters for some pins
   * @param assumed a formula with no ghost that other certificates prove of every state
   * @throws Undecided if the counters cannot take the formula
   */
  public CounterProduct(
      FairRuns runs, Function<List<Pin>, TrackingCounters> systems, Term assumed) {
    this(runs, systems, assumed, null);
  }

  private CounterProduct(
      FairRuns runs,
      Function<List<Pin>, TrackingCounters> systems,
      Term assumed,
      @Nullable CounterProduct parent) {
    super(runs, parent);
    this.systems = systems;
    this.assumed = assumed;
    this.counters = systems.apply(runs.pins());
    this.wellFormed = counters.wellFormed();
    Tableau tableau = runs.tableau();
    counters.admit(tableau.bits());
    this.spec = withBits(counters.sliced(), tableau.bits());
    this.system = product(counters.model().exact(), tableau);
    Term known =
        and(
            Logic.conjuncts(assumed).stream()
                .flatMap(fact -> counters.count(fact).stream())
                .toList());
    this.problem = Problem.watching(system, runs.observed(), known);
  }

  private static Specification withBits(Specification plain, List<Term> bits) {
    Stream<Field> fields =
        bits.stream()
            .map(bit -> new Field(bit, Field.Kind.SHARED, plain.start().site(), "", List.of()));
    return new Specification(
        plain.className(),
        plain.simpleName(),
        plain.roles(),
        Stream.concat(plain.fields().stream(), fields).toList(),
        plain.start(),
        plain.initials(),
        plain.transitions(),
        plain.breaches(),
        plain.properties(),
        plain.monitors(),
        plain.counters());
  }

  /** Staying in a state is a step for the monitors, and a flip is none. */
  private TransitionSystem product(TransitionSystem plain, Tableau tableau) {
    Term settled = count(tableau.throughout());
    List<Step> all = new ArrayList<>();
    plain
        .steps()
        .forEach(
            step ->
                all.add(
                    new Step(
                        step.move(), step.actors(), and(step.guard(), settled), step.updates())));
    if (!plain.monitors().isEmpty()) {
      all.add(new Step(Step.NO_MOVE, List.of(), settled, Map.of()));
    }
    tableau
        .flips()
        .forEach(
            flip ->
                all.add(
                    new Step(
                        Step.NO_MOVE,
                        List.of(),
                        count(flip.guard()),
                        Map.of(flip.bit(), flip.value()),
                        true)));
    return new TransitionSystem(
        Stream.concat(plain.variables().stream(), tableau.bits().stream()).toList(),
        and(plain.initial(), wellFormed, count(tableau.initial())),
        wellFormed,
        all,
        plain.monitors(),
        Map.of(),
        ActivationLiterals.NONE);
  }

  public TrackingCounters counters() {
    return counters;
  }

  /**
   * A term on the model's state, the pins and the bits, as one on the counters.
   *
   * @throws Undecided if they cannot tell its value
   */
  public Term count(Term term) {
    return counters
        .count(term)
        .orElseThrow(
            () ->
                new Undecided("counters cannot tell " + JavaText.of(runs().spec()).describe(term)));
  }

  /** The question whether one of some states can be reached. */
  public Question reaching(Term states) {
    return new Question(
        spec,
        List.of(),
        List.of(),
        system,
        new Problem(
            problem.variables(),
            problem.initial(),
            problem.steps(),
            problem.monitors(),
            count(states),
            and(known())));
  }

  /** What is proved of every state. */
  private List<Term> known() {
    List<Term> known = new ArrayList<>(List.of(problem.known()));
    known.addAll(invariants);
    facts().forEach(fact -> known.add(count(fact)));
    return known;
  }

  /** That a step of its motion changes the counters, a shared field or a monitor. */
  public Term changes() {
    Rewriter after = steps().priming;
    return or(
        problem.variables().stream()
            .map(variable -> not(equal(variable, after.apply(variable))))
            .toList());
  }

  private Steps steps() {
    steps = steps == null ? new Steps() : steps;
    return steps;
  }

  /**
   * Takes note that some states cannot be reached, and of the invariant that shows it.
   *
   * @throws Certificate.Refused if the certificate answers another question
   */
  public void exclude(Term states, Certificate certificate) {
    Claim claim = certificate.claim();
    if (!isOnState(states)
        || claim.instance() != null
        || !claim.problem().equals(reaching(states).problem())) {
      throw new Certificate.Refused("a lemma is about another system");
    }
    learn(new Exclusion(states, certificate), TRUE);
    invariants.add(claim.invariant());
  }

  @Override
  public CounterProduct pinning(String sort) {
    return deeper.computeIfAbsent(
        sort, key -> new CounterProduct(runs().pinning(sort), systems, assumed, this));
  }

  /** It has only the monitors that the formula reads. */
  @Override
  boolean isOnState(Term term) {
    return super.isOnState(term) && problem.locals(List.of(count(term))).isEmpty();
  }

  @Override
  public List<Motion> motions() {
    return List.of(steps());
  }

  @Override
  void oblige(Script script, String claim, List<Term> formulas) {
    script.oblige(claim, formulas.stream().map(script::name).toArray(String[]::new));
  }

  @Override
  void justify(Script script, String name) {
    LocalStateClosure.state(counters.sliced(), counters.model().states(), name, script);
  }

  /** All steps as one motion. */
  private final class Steps implements Motion {
    final List<Step> all = new ArrayList<>(counters.model().exact().steps());
    final Relation relation;
    final Rewriter priming;
    final Term step;

    Steps() {
      all.add(new Step(Step.NO_MOVE, List.of(), TRUE, Map.of()));
      relation =
          Relation.of(new Problem(problem.variables(), TRUE, all, problem.monitors(), FALSE, TRUE));
      Map<Term, Term> primed = new HashMap<>();
      List<Term> conjuncts = new ArrayList<>(List.of(relation.guard()));
      relation
          .next()
          .forEach(
              (variable, value) -> {
                primed.put(variable, variable.primed());
                conjuncts.add(equal(variable.primed(), value));
              });
      priming = Rewriter.of(primed);
      step = and(conjuncts);
    }

    @Override
    public List<Term> premises() {
      return Stream.concat(
              Stream.of(step),
              Stream.concat(Stream.of(wellFormed), known().stream())
                  .flatMap(fact -> Stream.of(fact, priming.apply(fact))))
          .toList();
    }

    @Override
    public Term before(Term term) {
      return count(term);
    }

    @Override
    public Term after(Term term) {
      return priming.apply(count(term));
    }

    @Override
    public Term takes(Requirement requirement) {
      Pin pin = requirement.pin();
      List<Term> ways = new ArrayList<>();
      for (int i = 0; i < all.size(); i++) {
        Step each = all.get(i);
        if (each.move() != Step.NO_MOVE
            && spec.move(each.move()).name().equals(requirement.method())) {
          ways.add(
              and(relation.taken().get(i), pin == null ? TRUE : counters.isFirstActor(pin, each)));
        }
      }
      return or(ways);
    }
  }
}
