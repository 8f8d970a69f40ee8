package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.certify.QuantifiedInvariant.Fact;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.print.JavaText;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import java.util.List;
import java.util.stream.Stream;

/**
 * An inductive invariant of the relational specification that was checked, for all sizes. It
 * assumes no property. Only {@link #check} makes one.
 */
public final class RelationalCertificate implements CheckedProof {
  private final RelationalSpec spec;
  private final List<String> properties;
  private final QuantifiedInvariant proof;
  private final List<Fact> facts;
  private final String text;

  private RelationalCertificate(
      RelationalSpec spec, List<String> properties, QuantifiedInvariant proof, String text) {
    this.spec = spec;
    this.properties = List.copyOf(properties);
    this.proof = proof;
    this.facts = List.copyOf(proof.facts());
    this.text = text;
  }

  /**
   * Checks with a fresh solver that the goals of the properties cannot be reached.
   *
   * @throws Certificate.Refused if the proof is none
   */
  public static RelationalCertificate check(
      RelationalSpec spec, List<String> properties, QuantifiedInvariant proof, Budget budget) {
    return new RelationalCertificate(
        spec,
        properties,
        proof,
        new RelationalInduction(spec, proof).state(properties).check(budget));
  }

  @Override
  public List<String> properties() {
    return properties;
  }

  /** What it is about. */
  public RelationalSpec spec() {
    return spec;
  }

  /** What was checked. */
  public QuantifiedInvariant proof() {
    return proof;
  }

  /** True in every reachable state. It may read the ghosts. */
  public Term invariant() {
    return and(facts.stream().map(Fact::formula).toList());
  }

  /** The conjuncts of the invariant. */
  public List<Fact> facts() {
    return facts;
  }

  @Override
  public String text() {
    return text;
  }

  @Override
  public List<String> description() {
    return facts.isEmpty()
        ? List.of("It follows from the types of the fields, in any state.")
        : Stream.concat(
                Stream.of("In every reachable state, all of this is true:"),
                facts.stream()
                    .map(Fact::formula)
                    .map(JavaText.of(spec)::describe)
                    .map("  "::concat)
                    .distinct())
            .toList();
  }
}
