package dev.headcount.internal.keep;

import java.util.List;

/**
 * The file with the proof of a property.
 *
 * @param proofs those of the invariants that are assumed, each before its first use, and then the
 *     property's
 * @param advice on the declared counters
 * @param seal of the advice, or empty if the declared counters were not in question
 */
public record KeptProof(
    int format,
    String model,
    String property,
    List<StoredProof> proofs,
    String advice,
    String seal) {
  public static final String FILE = "proof.json";

  public KeptProof(
      String model, String property, List<StoredProof> proofs, String advice, String seal) {
    this(KeptFiles.FORMAT, model, property, proofs, advice, seal);
  }
}
