package dev.headcount.internal.logic;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.and;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Refutes a formula by trying the values of its parts that have few. It needs no solver, and counts
 * its work.
 */
public final class SmallCases {
  private static final int MOST_VALUES = 64;
  private static final int MOST_TRIES = 256;

  private int tries;

  private SmallCases() {}

  /**
   * False only if a formula cannot hold together with some premises. Only the formula's own parts
   * are tried.
   */
  public static boolean mayHold(Term formula, Term premises) {
    return new SmallCases().search(formula, premises);
  }

  private boolean search(Term formula, Term premises) {
    if (and(formula, premises) == FALSE) {
      return false;
    }
    Optional<Term> part = firstSmallPart(formula, new HashSet<>());
    if (part.isEmpty()) {
      return true;
    }
    Term small = part.get();
    for (long value = small.min(); value <= small.max(); value++) {
      Term constant = small.constant(value);
      // A binder may bind the part's own variables.
      Rewriter given =
          new Rewriter(term -> term == small ? constant : term.isBinder() ? term : null);
      if (++tries > MOST_TRIES || search(given.apply(formula), given.apply(premises))) {
        return true;
      }
    }
    return false;
  }

  /** A variable, an application or an atom, outside every binder. */
  private static Optional<Term> firstSmallPart(Term term, Set<Term> seen) {
    if (term.isLiteral() || !seen.add(term)) {
      return Optional.empty();
    }
    boolean isLeaf =
        term.isVariable()
            || term.isBinder()
            || term.op() == Term.Op.APPLY
            || term.op() == Term.Op.IDENTICAL
            || term.op() == Term.Op.MEMBER;
    return isLeaf
        ? Optional.of(term).filter(leaf -> leaf.hasAtMost(MOST_VALUES))
        : term.args().stream()
            .map(arg -> firstSmallPart(arg, seen))
            .flatMap(Optional::stream)
            .findFirst();
  }
}
