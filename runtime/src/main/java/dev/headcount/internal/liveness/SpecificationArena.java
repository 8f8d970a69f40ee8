package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.certify.Derivation;
import dev.headcount.internal.certify.Motion;
import dev.headcount.internal.certify.Product;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.certify.SpecificationProduct;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.liveness.Arena.Detail;
import dev.headcount.internal.liveness.Arena.Effort;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.induction.InductionProver;
import dev.headcount.internal.prove.induction.LemmaSearch;
import dev.headcount.internal.prove.instances.AnyStep;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.temporal.Requirement;
import java.time.Duration;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The arena of a product on the specification. It looks at the steps of a few small instances, and
 * its invariants come from induction with inference.
 */
final class SpecificationArena implements Arena {
  /** No method has this name. */
  private static final String EXCLUSION = "an exclusion";

  private static final int PARTS_OF_THE_BUDGET = 3;
  private static final Duration LONGEST_FOR_A_RANK = Duration.ofSeconds(2);

  /** Inference gets so many times as long as the engines on counters. */
  private static final int SLOWNESS = 3;

  private final SpecificationProduct product;
  private final SmallScope scope;
  private final Budget budget;
  private final Features features;
  private final Map<String, SpecificationArena> deeper = new HashMap<>();
  private @Nullable Probe probe;
  private final Set<Effort> made = EnumSet.noneOf(Effort.class);

  SpecificationArena(SpecificationProduct product, SmallScope scope, Budget budget) {
    this.product = product;
    this.scope = scope;
    this.budget = budget;
    this.features = new Features(product.runs(), product.spec());
  }

  @Override
  public Product product() {
    return product;
  }

  @Override
  public Arena pinning(String sort) {
    return deeper.computeIfAbsent(
        sort,
        key -> {
          SpecificationArena arena = new SpecificationArena(product.pinning(sort), scope, budget);
          // What that finds has no pin in it, and is inherited.
          arena.made.add(Effort.APART);
          return arena;
        });
  }

  @Override
  public Probe probe() {
    if (probe == null) {
      Solver solver = Solver.withoutRelevancy(budget);
      try {
        AnyStep step = scope.anyStep(product.spec(), product.steps(), solver);
        probe =
            new Probe(
                solver,
                new InInstances(step),
                step.takes(action -> product.takes(action, Requirement.taking(action.name()))));
      } catch (RuntimeException e) {
        solver.close();
        throw e;
      }
    }
    return probe;
  }

  @Override
  public Optional<Term> drift() {
    return Optional.empty();
  }

  @Override
  public List<Term> backlog() {
    return features.backlog();
  }

  @Override
  public boolean prefersOneMember() {
    return true;
  }

  @Override
  public List<Term> measures(Tail tail, Detail detail) {
    return features.measures(detail);
  }

  @Override
  public boolean confirms(Tail tail, Term rank) {
    LemmaSearch search = new LemmaSearch(budget.part(LONGEST_FOR_A_RANK, PARTS_OF_THE_BUDGET));
    try {
      return product.motions().stream()
          .allMatch(
              motion ->
                  search
                      .find(
                          product.spec(),
                          Stream.concat(
                                  tail.steps(motion).stream(),
                                  Stream.of(Derivation.Rank.failure(motion, rank)))
                              .map(BoundVariables::canonical)
                              .toList())
                      .isPresent());
    } catch (Undecided e) {
      // Another rank may be easier.
      budget.check();
      return false;
    }
  }

  @Override
  public List<Term> keys(Detail detail) {
    return features.keys(detail);
  }

  @Override
  public List<Term> keysOfLastPin() {
    Term pin = product.runs().lastPin().process();
    return keys(Detail.CONTROL).stream().filter(key -> Subterms.contains(key, pin)).toList();
  }

  @Override
  public boolean strengthen(Effort effort) {
    return made.add(effort)
        && switch (effort) {
          case SIMPLE ->
              learn(ControlStates.reachable(product, scope, keys(Detail.CONTROL), budget));
          case APART -> learn(Orders.inductive(product, scope, budget));
          case TOGETHER -> false;
        };
  }

  /**
   * That some states are never reached is seldom inductive, and has quantifiers that a step makes
   * hard. So what is sought is an invariant that implies it, as for an assertion.
   */
  @Override
  public boolean exclude(Term states, Duration longest) {
    RelationalCertificate certificate =
        new InductionProver(product.reaching(FALSE).assertingNot(EXCLUSION, states))
            .proveWithGuesses(
                EXCLUSION, budget.part(longest.multipliedBy(SLOWNESS), PARTS_OF_THE_BUDGET))
            .get(EXCLUSION);
    budget.check();
    return certificate != null && learn(certificate.invariant());
  }

  /** Whether plain induction proves an invariant, which the product then knows. */
  private boolean learn(Term invariant) {
    // Inference may speak of the flag that holds history still, which a lemma may not.
    if (invariant == TRUE || !product.runs().isOnState(invariant)) {
      return false;
    }
    RelationalSpec question = product.reaching(not(invariant));
    String name = question.properties().get(question.properties().size() - 1).name();
    RelationalCertificate certificate =
        new InductionProver(question)
            .proveStated(name, budget.part(budget.remaining(), PARTS_OF_THE_BUDGET))
            .get(name);
    budget.check();
    if (certificate != null) {
      product.exclude(not(invariant), certificate);
    }
    return certificate != null;
  }

  @Override
  public void close() {
    deeper.values().forEach(SpecificationArena::close);
    if (probe != null) {
      probe.close();
    }
  }

  private final class InInstances implements Motion {
    final AnyStep step;

    InInstances(AnyStep step) {
      this.step = step;
    }

    @Override
    public List<Term> premises() {
      Term isStep = product.spec().ghosts().isEmpty() ? TRUE : step.takes(action -> TRUE);
      return Stream.concat(
              product.known().stream().map(step::before),
              Stream.of(isStep, step.before(product.settled()), step.after(product.settled())))
          .toList();
    }

    @Override
    public Term before(Term term) {
      return step.before(term);
    }

    @Override
    public Term after(Term term) {
      return step.after(term);
    }

    @Override
    public Term takes(Requirement requirement) {
      return step.takes(action -> product.takes(action, requirement));
    }
  }
}
