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
import dev.headcount.internal.prove.sampling.Universe;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.temporal.Requirement;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The arena of a product on the specification. It looks at the steps of a few small instances, and
 * its invariants come from induction with inference.
 */
final class SpecificationArena implements Arena {
  private static final int PARTS_OF_THE_BUDGET = 3;

  /** Inference gets so many times as long as the engines on counters. */
  private static final int SLOWNESS = 3;

  private final SpecificationProduct product;
  private final List<Map<String, Integer>> sizes;
  private final Budget budget;
  private final Features features;
  private final Map<String, SpecificationArena> deeper = new HashMap<>();
  private @Nullable Probe probe;
  private boolean isStrengthened;

  /** One of the ways of an {@link InductionProver}. */
  private interface Attempt {
    Map<String, RelationalCertificate> prove(
        InductionProver prover, String property, Budget budget);
  }

  /** The model must have a first state at each of the sizes. */
  SpecificationArena(
      SpecificationProduct product, List<Map<String, Integer>> sizes, Budget budget) {
    this.product = product;
    this.sizes = sizes;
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
        sort, key -> new SpecificationArena(product.pinning(sort), sizes, budget));
  }

  @Override
  public Probe probe() {
    if (probe == null) {
      Solver solver = new Solver(budget);
      try {
        AnyStep step = new AnyStep(product.spec(), product.steps(), universes(), solver);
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

  private List<Universe> universes() {
    return sizes.stream().map(each -> new Universe(product.spec(), each)).toList();
  }

  @Override
  public Optional<Term> drift() {
    return Optional.empty();
  }

  @Override
  public List<Term> measures(Tail tail, Detail detail) {
    return features.measures(detail);
  }

  @Override
  public boolean confirms(Tail tail, Term rank) {
    LemmaSearch search = new LemmaSearch(budget);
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
    if (isStrengthened) {
      return false;
    }
    isStrengthened = true;
    Term unreached =
        not(ControlStates.reachable(product, universes(), keys(Detail.CONTROL), budget));
    return unreached != FALSE
        && exclude(unreached, budget.remaining(), InductionProver::proveStated);
  }

  @Override
  public boolean exclude(Term states, Duration longest) {
    return exclude(states, longest.multipliedBy(SLOWNESS), InductionProver::proveWithGuesses);
  }

  private boolean exclude(Term states, Duration longest, Attempt attempt) {
    RelationalSpec question = product.reaching(states);
    String name = question.properties().get(question.properties().size() - 1).name();
    RelationalCertificate certificate =
        attempt
            .prove(new InductionProver(question), name, budget.part(longest, PARTS_OF_THE_BUDGET))
            .get(name);
    budget.check();
    if (certificate != null) {
      product.exclude(states, certificate);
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
