package dev.headcount.internal.logic;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.Term.Op;
import java.util.List;

/**
 * Builds the higher-order terms. A bound process is named by its level: the number of binders
 * around its own.
 */
public final class Processes {
  private Processes() {}

  /**
   * A bound process's value of a field. The field is given as a variable, which has its sort and
   * range.
   */
  public static Term field(Term field, int level) {
    return Term.make(
        Op.FIELD,
        field.sort(),
        field.symbol(),
        field.name(),
        level,
        List.of(),
        new long[0],
        field.min(),
        field.max());
  }

  /** Whether two bound processes of one group are the same. */
  public static Term same(int level, int other) {
    return level == other
        ? TRUE
        : Term.make(
            Op.SAME,
            Term.Sort.BOOLEAN,
            "",
            Math.max(level, other),
            List.of(),
            new long[] {Math.min(level, other)},
            0,
            1);
  }

  /**
   * The members of a group that pass a test, after the group has taken so many rounds of the
   * current transition.
   */
  public static Term count(String group, int rounds, int level, Term test) {
    return test == FALSE
        ? ZERO
        : Term.make(
            Op.COUNT,
            Term.Sort.INTEGER,
            group,
            level,
            List.of(test),
            new long[] {rounds},
            0,
            Term.NO_MAX);
  }
}
