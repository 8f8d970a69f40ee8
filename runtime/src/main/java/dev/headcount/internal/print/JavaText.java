package dev.headcount.internal.print;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Futures;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Temporal;
import java.util.List;

/**
 * Writes facts about a model's state as Java that could stand in its protocol class, and never
 * throws.
 */
public final class JavaText {
  private static final int MOST_NODES = 2_000;

  private final Names names;

  private JavaText(RelationalSpec spec) {
    this.names = new Names(spec);
  }

  public static JavaText of(RelationalSpec spec) {
    return new JavaText(spec);
  }

  /**
   * What the {@link #expression} of a fact says, in states whose fields hold values of their types.
   * That is the fact, but for what it says of the fields of null, and of a {@code once} whose
   * operand holds now.
   *
   * @throws Unwritable if there is no such formula
   */
  public Term meaning(Term fact) {
    if (fact.size() > MOST_NODES) {
      throw new Unwritable("it has over " + MOST_NODES + " symbols");
    }
    return new Weakening(names).of(fact);
  }

  /**
   * A fact on one line.
   *
   * @throws Unwritable if the language cannot say it
   */
  public String expression(Term fact) {
    return Formulas.write(meaning(fact), new Scope(names)).text();
  }

  /** Whether a fact has an {@link #expression}. */
  public boolean canWrite(Term fact) {
    try {
      return !expression(fact).isEmpty();
    } catch (Unwritable e) {
      return false;
    }
  }

  /** The {@link #expression}, or else the formula with why it has none. */
  public String describe(Term fact) {
    Futures futures = new Futures(names.spec);
    if (!futures.in(fact).isEmpty()) {
      return describe(futures.expand(fact));
    }
    try {
      return expression(fact);
    } catch (Unwritable e) {
      return fact + " (which a model cannot state, since " + e.getMessage() + ")";
    }
  }

  /** A formula on a run, with {@code always} and {@code eventually} as static imports. */
  public String describe(Temporal formula) {
    return describe(formula, List.of(), List.of());
  }

  /** The same with free variables for members of some groups, which are called p, q and so on. */
  public String describe(Temporal formula, List<Term> members, List<String> sorts) {
    Scope scope = new Scope(names);
    for (int i = 0; i < members.size(); i++) {
      scope = scope.binding(scope.newMember(names.spec.sort(sorts.get(i)), members.get(i)), false);
    }
    try {
      return Runs.write(formula, scope).text();
    } catch (Unwritable e) {
      return formula + " (which a model cannot state, since " + e.getMessage() + ")";
    }
  }

  /**
   * An {@code @Invariant} method that returns a fact.
   *
   * @throws Unwritable if the language cannot say it
   */
  public String invariant(String name, Term fact) {
    return "@Invariant\nboolean "
        + name
        + "() {\n"
        + LineBreaks.of("  return ", expression(fact))
        + ";\n}";
  }
}
