package dev.headcount.internal.certify;

import dev.headcount.internal.spec.Specification;
import java.util.stream.Stream;

/**
 * An engine's claim that no bad state can be reached. Nothing in it is trusted, but each form's
 * obligations are.
 */
public sealed interface Proof permits InductiveInvariant, ExcludedViews, UnsolvableStateEquation {
  /**
   * Writes the obligations that make this a proof, and gives what they establish.
   *
   * @throws Certificate.Refused if the question is not of the kind that this form can answer
   */
  Claim state(Question question, Script script);

  /** The proof in the user's names, line by line. */
  Stream<String> describe(Specification spec);
}
