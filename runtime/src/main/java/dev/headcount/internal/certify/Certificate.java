package dev.headcount.internal.certify;

import dev.headcount.internal.solver.Budget;
import java.util.List;

/**
 * A proof that was checked again, as the SMT-LIB text that was checked. Only {@link #check} makes
 * one.
 */
public final class Certificate implements CheckedProof {
  private final Question question;
  private final Proof proof;
  private final Claim claim;
  private final String text;

  private Certificate(Question question, Proof proof, Claim claim, String text) {
    this.question = question;
    this.claim = claim;
    this.proof = proof;
    this.text = text;
  }

  /**
   * Checks a proof with a fresh solver.
   *
   * @throws Refused if it is none
   */
  public static Certificate check(Question question, Proof proof, Budget budget) {
    Script script = new Script();
    script.comment(
        "Headcount certificate for "
            + question.spec().className()
            + ": "
            + (question.properties().isEmpty()
                ? "a lemma"
                : String.join(", ", question.properties()))
            + ".\nThe proof stands if a solver answers unsat: no obligation below can fail.");
    if (!question.lemmas().isEmpty()) {
      script.comment(
          "It assumes these invariants, each with a certificate of its own: "
              + String.join(", ", question.lemmas())
              + ".");
    }
    Claim claim = proof.state(question, script);
    return new Certificate(question, proof, claim, script.check(budget));
  }

  public Question question() {
    return question;
  }

  public Proof proof() {
    return proof;
  }

  public Claim claim() {
    return claim;
  }

  @Override
  public List<String> properties() {
    return claim.properties();
  }

  @Override
  public List<String> description() {
    return proof.describe(question.spec()).toList();
  }

  @Override
  public String text() {
    return text;
  }

  /** A claimed proof is none. */
  public static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1;

    Refused(String why) {
      super("its proof was refused: " + why);
    }
  }
}
