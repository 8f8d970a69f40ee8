package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.temporal.FairRuns;
import dev.headcount.internal.temporal.Pin;
import dev.headcount.internal.temporal.ProductSpec;
import dev.headcount.internal.temporal.Requirement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The product on the specification, for any model. Its lemmas are quantified invariants, and its
 * obligations rest on the four axioms. One thread only.
 */
public final class SpecificationProduct extends Product {
  private static final String EXCLUDED = "a lemma";

  /** Finds the lemmas by which some canonical formulas contradict each other. It is not trusted. */
  public interface Refuter {
    List<Lemma> refute(RelationalSpec spec, List<Term> formulas);
  }

  private final RelationalSpec spec;
  private final List<Property> assumed;
  private final Refuter refuter;
  private final List<Motion> motions = new ArrayList<>();
  private final Map<String, SpecificationProduct> deeper = new HashMap<>();
  private final IdentityHashMap<Script, LemmaWriter> writers = new IdentityHashMap<>();
  private final Term frozen;
  private final List<Action> flips;
  private final Term settled;

  /**
   * The product of some runs.
   *
   * @param assumed invariants that read no ghost, and that other certificates prove
   */
  public SpecificationProduct(FairRuns runs, List<Property> assumed, Refuter refuter) {
    this(runs, assumed, refuter, null);
  }

  private SpecificationProduct(
      FairRuns runs,
      List<Property> assumed,
      Refuter refuter,
      @Nullable SpecificationProduct parent) {
    super(runs, parent);
    this.assumed = assumed;
    this.refuter = refuter;
    ProductSpec product = new ProductSpec(runs);
    this.spec = product.spec();
    this.flips = product.flips();
    this.settled = product.settled();
    this.frozen = and(spec.frozenInitials());
    Move.all(spec).stream()
        .filter(
            move ->
                (move.kind() == Move.Kind.STAY && spec.ghosts().isEmpty())
                    || (move.kind() == Move.Kind.TRANSITION && steps().contains(move.action())))
        .forEach(move -> motions.add(new Moving(move)));
  }

  public RelationalSpec spec() {
    return spec;
  }

  /** The transitions of its specification that are steps of a run. */
  public List<Action> steps() {
    return spec.transitions().stream().filter(action -> !flips.contains(action)).toList();
  }

  /** True of each state once its flips are done. */
  public Term settled() {
    return settled;
  }

  /** What is known of every state. */
  public List<Term> known() {
    return Stream.of(Stream.of(frozen), assumed.stream().map(Property::formula), facts().stream())
        .flatMap(Function.identity())
        .flatMap(fact -> Logic.conjuncts(fact).stream())
        .distinct()
        .toList();
  }

  /**
   * That one of its {@link #steps} is what a requirement asks for, as a formula on the state before
   * and the action's inputs.
   */
  public Term takes(Action step, Requirement requirement) {
    Pin pin = requirement.pin();
    if (!step.name().equals(requirement.method())) {
      return FALSE;
    }
    int variant =
        steps().stream().filter(each -> each.name().equals(step.name())).toList().indexOf(step);
    Term changes =
        runs().spec().fairness().stream()
            .filter(fairness -> fairness.method().equals(step.name()))
            .map(fairness -> fairness.changes().get(variant))
            .findFirst()
            .orElse(TRUE);
    return and(changes, pin == null ? TRUE : equal(step.actors().get(0).variable(), pin.process()));
  }

  /**
   * Its specification with the assumed invariants, and last the property that some states are never
   * reached.
   */
  public RelationalSpec reaching(Term states) {
    List<Property> properties = new ArrayList<>(assumed);
    properties.add(
        new Property(
            EXCLUDED,
            Property.Kind.SAFETY,
            spec.start().get(0).site(),
            not(states),
            false,
            List.of(),
            FALSE));
    return spec.withProperties(properties);
  }

  /**
   * Takes note that some states cannot be reached, and of the invariant that shows it.
   *
   * @throws Certificate.Refused if the certificate answers another question
   */
  public void exclude(Term states, RelationalCertificate certificate) {
    if (!isOnState(states)
        || !certificate.spec().equals(reaching(states))
        || !certificate.properties().contains(EXCLUDED)) {
      throw new Certificate.Refused("a lemma is about another system");
    }
    learn(new Exclusion(states, certificate), certificate.invariant());
  }

  /**
   * Takes note of all that a proof on the model itself says of its fields.
   *
   * @throws Certificate.Refused if it is about another model
   */
  public void assume(RelationalCertificate certificate) {
    if (!certificate.spec().equals(runs().spec())) {
      throw new Certificate.Refused("a lemma is about another system");
    }
    learn(
        and(
            Logic.conjuncts(certificate.invariant()).stream()
                .filter(fact -> !runs().spec().readsHistory(fact))
                .toList()),
        certificate);
  }

  /** It has only the ghosts that the formula reads. */
  @Override
  boolean isOnState(Term term) {
    Set<Term> symbols = Subterms.symbols(List.of(term));
    return super.isOnState(term)
        && runs().spec().ghosts().stream()
            .map(Ghost::function)
            .allMatch(
                ghost ->
                    spec.ghosts().stream().map(Ghost::function).anyMatch(ghost::equals)
                        || !symbols.contains(ghost.symbol()));
  }

  @Override
  public SpecificationProduct pinning(String sort) {
    return deeper.computeIfAbsent(
        sort, key -> new SpecificationProduct(runs().pinning(sort), assumed, refuter, this));
  }

  @Override
  public List<Motion> motions() {
    return Collections.unmodifiableList(motions);
  }

  @Override
  void oblige(Script script, String claim, List<Term> formulas) {
    LemmaWriter writer = writers.computeIfAbsent(script, key -> new LemmaWriter(spec, script));
    List<Term> canonical = formulas.stream().map(BoundVariables::canonical).toList();
    writer.requireFiniteDomains(canonical);
    Set<Term> mentioned = writer.state();
    LemmaWriter.mention(canonical, mentioned);
    List<String> names =
        new ArrayList<>(canonical.stream().map(writer::ground).map(script::name).toList());
    names.addAll(writer.write(refuter.refute(spec, canonical), mentioned));
    script.oblige(claim, names.toArray(String[]::new));
  }

  @Override
  void justify(Script script, String name) {
    requireNonNull(writers.remove(script)).explainConstants();
  }

  /** One transition, or staying. */
  private final class Moving implements Motion {
    final Move move;

    Moving(Move move) {
      this.move = move;
    }

    @Override
    public List<Term> premises() {
      return Stream.concat(
              known().stream().map(this::before), Stream.of(settled, move.guard(), after(settled)))
          .toList();
    }

    @Override
    public Term before(Term term) {
      return BoundVariables.canonical(term);
    }

    @Override
    public Term after(Term term) {
      return move.after(term);
    }

    @Override
    public Term takes(Requirement requirement) {
      return move.kind() == Move.Kind.STAY
          ? FALSE
          : SpecificationProduct.this.takes(move.action(), requirement);
    }
  }
}
