package dev.headcount.internal.liveness;

import dev.headcount.internal.certify.CheckedProof;
import dev.headcount.internal.certify.LivenessCertificate;
import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.certify.SpecificationProduct;
import dev.headcount.internal.prove.induction.LemmaSearch;
import dev.headcount.internal.prove.inference.Instances;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.temporal.FairRuns;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Shows on the specification that no fair run violates a formula. */
public final class SpecificationProver {
  /**
   * The elements of a set. Each one more slows the solver down, and two mostly show all that a step
   * can do.
   */
  private static final int FEW_ELEMENTS = 2;

  private static final int MORE_ELEMENTS = 4;

  private SpecificationProver() {}

  /**
   * The product with the runs in which a formula is false, given proved properties that read no
   * ghost.
   */
  public static SpecificationProduct violating(
      RelationalSpec spec, Temporal formula, Map<Property, CheckedProof> assumed, Budget budget) {
    SpecificationProduct product =
        new SpecificationProduct(
            FairRuns.violating(spec, formula, term -> term),
            List.copyOf(assumed.keySet()),
            new LemmaSearch(budget));
    assumed.values().stream()
        .distinct()
        .filter(RelationalCertificate.class::isInstance)
        .forEach(proof -> product.assume((RelationalCertificate) proof));
    return product;
  }

  /**
   * The checked proof.
   *
   * @param assumed invariants that read no ghost, with their proofs
   * @throws Undecided with what could not be ruled out
   */
  public static LivenessCertificate prove(
      RelationalSpec spec,
      String property,
      Temporal formula,
      Map<Property, CheckedProof> assumed,
      Budget budget) {
    SpecificationProduct product = violating(spec, formula, assumed, budget);
    List<Map<String, Integer>> sizes = sizes(product, budget);
    if (sizes.isEmpty()) {
      throw new Undecided("the model has no first state with few processes");
    }
    IntFunction<LivenessCertificate> attempt =
        elements -> {
          try (SpecificationArena arena =
              new SpecificationArena(product, new SmallScope(sizes, elements), budget)) {
            return LivenessCertificate.check(
                property,
                assumed.keySet().stream().map(Property::name).toList(),
                product,
                new DerivationSearch(budget).refute(arena),
                budget);
          }
        };
    try {
      return attempt.apply(FEW_ELEMENTS);
    } catch (Undecided first) {
      if (spec.locations().stream().noneMatch(Location::isTable)) {
        throw first;
      }
      try {
        return attempt.apply(MORE_ELEMENTS);
      } catch (Undecided second) {
        throw budget.isSpent() ? first : second;
      }
    }
  }

  /** Small sizes at which a violating run can start, or else any run. */
  private static List<Map<String, Integer>> sizes(SpecificationProduct product, Budget budget) {
    List<Map<String, Integer>> own = Instances.smallSizes(product.spec(), budget);
    return own.isEmpty() ? Instances.smallSizes(product.runs().spec(), budget) : own;
  }
}
