package dev.headcount.internal.prove.inference;

import java.util.List;

/**
 * The clauses that one attempt may guess.
 *
 * @param mostCost of the cube that a clause denies, with its variables
 * @param queryLiterals in the test of an inner quantifier or count; zero for only the code's own
 * @param steps for each transition, to sample before guessing in it
 */
public record Language(int variables, int mostCost, int queryLiterals, int steps) {
  /** Nothing is guessed. */
  public static final Language NONE = new Language(0, 0, 0, 10);

  /** Each has all that the one before has. A poor one fails fast, and finds the shorter proofs. */
  public static final List<Language> LADDER =
      List.of(
          new Language(2, 150, 0, 400),
          new Language(3, 200, 1, 1_000),
          new Language(3, 250, 2, 2_000),
          new Language(4, 300, 2, 2_000));
}
