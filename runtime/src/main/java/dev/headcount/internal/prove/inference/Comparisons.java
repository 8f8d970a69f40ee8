package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.floorDiv;
import static dev.headcount.internal.logic.Arithmetic.greater;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.times;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;

/** The atoms that test one operand, or compare two of a kind. */
final class Comparisons {
  private static final int WEAK = Atom.PLAIN;
  private static final int STRONG = Atom.PLAIN + 1;
  private static final int WITH_OFFSET = Atom.PLAIN + 12;
  private static final int MOST_CONSTANTS = 8;

  private Comparisons() {}

  static List<Atom> tests(Operand operand, Kinship kinship) {
    Term term = operand.term();
    List<Operand> own = List.of(operand);
    if (operand.isProcess()) {
      return List.of(Atom.of(equal(term, FirstOrder.NULL), STRONG, WEAK, own));
    }
    if (term.hasAtMost(2)) {
      return List.of(Atom.of(term.is(term.max()), WEAK, WEAK, own));
    }
    if (operand.isEnum()) {
      return LongStream.rangeClosed(term.min(), term.max())
          .mapToObj(value -> Atom.of(term.is(value), STRONG, WEAK, own).about(operand))
          .toList();
    }
    Kinship.Kind kind = kinship.of(term.function());
    List<Atom> atoms = new ArrayList<>();
    for (long constant :
        kind.constants.stream()
            .sorted(Comparator.comparingLong(Math::abs))
            .limit(MOST_CONSTANTS)
            .toList()) {
      atoms.add(Atom.of(term.is(constant), STRONG + 2, STRONG + 1, own));
      if (kind.isOrdered || kind.isStepped()) {
        atoms.add(Atom.of(atLeast(term, number(constant)), STRONG + 1, STRONG + 1, own));
        atoms.add(Atom.of(greater(term, number(constant)), STRONG + 1, STRONG + 1, own));
      }
    }
    for (long step : kind.steps) {
      for (long rest = 0; step > 1 && rest < Math.min(step, MOST_CONSTANTS); rest++) {
        atoms.add(
            Atom.of(
                minus(term, times(step, floorDiv(term, step))).is(rest),
                WITH_OFFSET,
                WITH_OFFSET,
                own));
      }
    }
    return atoms;
  }

  static List<Atom> between(Operand one, Operand other, Kinship kinship) {
    Term left = one.term();
    Term right = other.term();
    List<Operand> both = List.of(one, other);
    if (!areOfAKind(one, other, kinship)) {
      return List.of();
    }
    List<Atom> atoms = new ArrayList<>(List.of(Atom.of(equal(left, right), STRONG, WEAK, both)));
    Kinship.Kind kind = kinship.of(left.function());
    if (one.isNumber() && (kind.isOrdered || kind.isStepped())) {
      for (Term difference : List.of(minus(left, right), minus(right, left))) {
        atoms.add(Atom.of(atLeast(difference, ZERO), WEAK, STRONG, both));
        if (kind.isStepped()) {
          atoms.add(Atom.of(equal(difference, ONE), WITH_OFFSET, WITH_OFFSET, both));
          atoms.add(Atom.of(greater(difference, ONE), WITH_OFFSET, WITH_OFFSET, both));
        }
      }
    }
    return atoms;
  }

  static boolean areOfAKind(Operand one, Operand other, Kinship kinship) {
    return one.isProcess()
        ? !Collections.disjoint(one.sorts(), other.sorts())
        : other.term().sort() == Term.Sort.INTEGER
            && kinship.of(one.term().function()) == kinship.of(other.term().function());
  }
}
