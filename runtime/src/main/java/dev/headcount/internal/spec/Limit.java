package dev.headcount.internal.spec;

import java.util.Locale;

/**
 * The sizes past which a model is refused. Each counts work, never time, so a model that compiles
 * once compiles everywhere.
 */
public enum Limit {
  LOCAL_STATES(
      10_000,
      "local states",
      "Merge or drop @EnumArray fields, or narrow what the initializers choose."),
  ELIMINATION(
      1_500_000,
      "operations to eliminate the arrays",
      "Use fewer local states, fewer process parameters, or less deeply nested queries."),
  LEAVES(1_000, "numbers, booleans and references in one field", "Use a shorter array, or a map."),
  CASES(1_000, "forms of an element of one set", "Give its records fewer enums and booleans."),
  CALL_DEPTH(100, "calls inside one another", "Flatten the helpers."),
  EVALUATIONS(
      1_000_000,
      "expressions once calls are inlined and loops unrolled",
      "Store a result in a local instead of calling again, or shorten the loops."),
  ITERATIONS(
      1_000,
      "iterations of one loop",
      "Give the loop a small constant bound, or write what it computes as arithmetic."),
  QUERY_DEPTH(
      6,
      "group queries, history and future operators inside one another",
      "Compare a count with a number instead."),
  NESTING(
      1_000, "expressions and statements inside one another", "Split the expression with locals.");

  private final int most;
  private final String what;
  private final String cure;

  Limit(int most, String what, String cure) {
    this.most = most;
    this.what = what;
    this.cure = cure;
  }

  public int most() {
    return most;
  }

  public String message() {
    return String.format(
        Locale.ROOT, "This takes more than the limit of %,d %s. %s", most, what, cure);
  }

  /** Stops the work if a count is past this limit. */
  public void check(long count) {
    if (count > most) {
      throw new Exceeded(this);
    }
  }

  /** A limit was passed. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exceeded(Limit limit) {
      super(limit.message(), null, false, false);
    }
  }
}
