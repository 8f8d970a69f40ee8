package dev.headcount.internal.print;

import static dev.headcount.internal.logic.Logic.FALSE;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Ghost;
import java.util.Optional;

/** Writes a ghost as the history operator that it monitors. */
final class History {
  private History() {}

  /** The operand, if the ghost is that of a {@code once}, and so speaks only of earlier states. */
  static Optional<Term> onceOf(Term term, Names names) {
    return names
        .ghost(term)
        .flatMap(
            ghost -> {
              Term self = ghost.function().atParameters();
              return ghost.next() != self && Subterms.contains(ghost.next(), self)
                  ? Optional.of(at(ghost, Rewriter.replace(ghost.next(), self, FALSE), term))
                  : Optional.empty();
            });
  }

  private static Term at(Ghost ghost, Term operand, Term application) {
    return FirstOrder.substituting(ghost.function().parameters(), application.args())
        .apply(operand);
  }

  /** {@code once} speaks of this state too, so {@link Weakening} must have made that harmless. */
  static Code write(Term term, Scope scope) {
    if (scope.isInStream() || !term.args().stream().allMatch(scope.members()::contains)) {
      throw new Unwritable(
          "it asks for the history inside a set's stream, or of a process that a field names");
    }
    Ghost ghost = scope.names().ghost(term).orElseThrow();
    Optional<Term> once = onceOf(term, scope.names());
    boolean isFrozen = ghost.next() == ghost.function().atParameters();
    String operator =
        once.isPresent()
            ? "once"
            : isFrozen ? "initially" : term.isBoolean() ? "previously" : "previous";
    Code operand =
        Formulas.write(
            once.orElseGet(() -> at(ghost, isFrozen ? ghost.initial() : ghost.next(), term)),
            scope.inThePast());
    return new Code(
        "Model." + operator + "(() -> " + operand.text() + ")",
        Code.Precedence.PRIMARY,
        operand.isLong());
  }
}
