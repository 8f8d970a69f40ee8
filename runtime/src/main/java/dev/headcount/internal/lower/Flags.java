package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Arithmetic.ite;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Restates what is read through a reference on a flag that its target has. */
final class Flags {
  private static final int MOST_VALUES = 64;
  private final Map<Term, Map<String, Term>> flags;
  private final Rewriter onFlags = new Rewriter(this::withoutReferences);

  /** The map gives for each reference its flag in each group that it may point to. */
  Flags(Map<Term, Map<String, Term>> flags) {
    this.flags = flags;
  }

  Term apply(Term term) {
    return onFlags.apply(term);
  }

  /** At most one process has a reference's flag, and none has it if the reference is null. */
  private @Nullable Term withoutReferences(Term term) {
    Term reference =
        term.op() == Term.Op.APPLY || term.op() == Term.Op.MEMBER || term.op() == Term.Op.IDENTICAL
            ? term.args().stream().filter(flags::containsKey).findFirst().orElse(null)
            : null;
    if (reference == null) {
      return null;
    }
    if (!term.isBoolean()) {
      if (!term.hasAtMost(MOST_VALUES)) {
        throw new Misfit();
      }
      Term value = number(term.min());
      for (long each = term.min() + 1; each <= term.max(); each++) {
        value = ite(ofTarget(reference, term.is(each)), number(each), value);
      }
      return value;
    }
    return term.op() == Term.Op.IDENTICAL
        ? or(
            ofTarget(reference, term),
            and(
                not(ofTarget(reference, TRUE)),
                onFlags.apply(Rewriter.replace(term, reference, FirstOrder.NULL))))
        : ofTarget(reference, term);
  }

  /** That a reference is not null, and a formula holds. */
  private Term ofTarget(Term reference, Term formula) {
    return or(
        requireNonNull(flags.get(reference)).entrySet().stream()
            .map(
                flag -> {
                  Term target = Term.process("p", false);
                  return FirstOrder.exists(
                      FirstOrder.member(flag.getKey(), target),
                      and(
                          FirstOrder.apply(flag.getValue(), List.of(target)),
                          onFlags.apply(Rewriter.replace(formula, reference, target))));
                })
            .toList());
  }
}
