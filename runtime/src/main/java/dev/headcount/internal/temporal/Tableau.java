package dev.headcount.internal.temporal;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.implies;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Temporal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A formula on runs, as conditions on states with a bit for each future. Every run that satisfies
 * the formula meets them, if each bit says whether its future holds.
 *
 * <p>A bit then flips at most once: {@code always} can only become true, and "in some later state"
 * only false. It does so on arrival in a state, in a {@link Flip} of its own, after the bits inside
 * it.
 */
public final class Tableau {
  /** A step that only sets a bit, if the guard holds. */
  public record Flip(Term bit, Term value, Term guard) {}

  private final Map<Term, Temporal> bits = new LinkedHashMap<>();
  private final List<Flip> flips = new ArrayList<>();
  private final List<Term> initial = new ArrayList<>();
  private final List<Term> throughout = new ArrayList<>();
  private final List<Term> inTheEnd = new ArrayList<>();
  private final List<Term> recurring = new ArrayList<>();
  private final Map<Temporal, Term> truths = new HashMap<>();

  /** The tableau of no formula. */
  Tableau() {}

  /** An earlier one with more formulas, which have no quantifier around a future. */
  Tableau(Tableau earlier, List<Temporal> formulas) {
    bits.putAll(earlier.bits);
    flips.addAll(earlier.flips);
    initial.addAll(earlier.initial);
    throughout.addAll(earlier.throughout);
    inTheEnd.addAll(earlier.inTheEnd);
    recurring.addAll(earlier.recurring);
    truths.putAll(earlier.truths);
    formulas.forEach(this::require);
  }

  static boolean isRecurrence(Temporal formula) {
    return formula instanceof Temporal.Always always
        && always.body() instanceof Temporal.Eventually;
  }

  static boolean isPersistence(Temporal formula) {
    return formula instanceof Temporal.Eventually eventually
        && eventually.body() instanceof Temporal.Always;
  }

  /** What is known to hold needs no bit. */
  private void require(Temporal formula) {
    if (formula instanceof Temporal.And) {
      formula.parts().forEach(this::require);
    } else if (formula instanceof Temporal.Always || isPersistence(formula)) {
      promise(TRUE, formula);
    } else {
      initial.add(once(formula));
      inTheEnd.add(lasting(formula));
    }
  }

  /**
   * The truth of a formula that need hold at only one time. Its {@code eventually} then waits for
   * one state, so the bit is true until that state, and false in the end.
   */
  private Term once(Temporal formula) {
    if (formula instanceof Temporal.And || formula instanceof Temporal.Or) {
      return junction(formula, this::once);
    }
    if (!(formula instanceof Temporal.Eventually) || isPersistence(formula)) {
      return truth(formula);
    }
    Term body = once(formula.parts().get(0));
    Term awaited = newBit("awaited", formula);
    flips.add(new Flip(awaited, FALSE, and(awaited, body)));
    inTheEnd.add(not(awaited));
    return or(body, awaited);
  }

  /** What stays true if a formula holds at some time. */
  private Term lasting(Temporal formula) {
    if (formula instanceof Temporal.And || formula instanceof Temporal.Or) {
      return junction(formula, this::lasting);
    }
    if (formula instanceof Temporal.Always || isPersistence(formula)) {
      return truth(formula);
    }
    return formula instanceof Temporal.Eventually ? lasting(formula.parts().get(0)) : TRUE;
  }

  private static Term junction(Temporal formula, Function<Temporal, Term> meaning) {
    List<Term> parts = formula.parts().stream().map(meaning).toList();
    return formula instanceof Temporal.And ? and(parts) : or(parts);
  }

  /** Notes what follows if a condition says that an {@code always} holds, now or eventually. */
  private void promise(Term condition, Temporal formula) {
    Temporal body = formula.parts().get(0);
    boolean isLimit = isRecurrence(formula) || isPersistence(formula);
    Term promised = implies(condition, truth(isLimit ? body.parts().get(0) : body));
    (isRecurrence(formula) ? recurring : isLimit ? inTheEnd : throughout).add(promised);
  }

  private Term truth(Temporal formula) {
    Term known = truths.get(formula);
    if (known == null) {
      known = newTruth(formula);
      truths.put(formula, known);
    }
    return known;
  }

  private Term newTruth(Temporal formula) {
    if (formula instanceof Temporal.Now now) {
      return now.formula();
    }
    if (formula instanceof Temporal.And || formula instanceof Temporal.Or) {
      return junction(formula, this::truth);
    }
    if (formula instanceof Temporal.Every || formula instanceof Temporal.Some) {
      throw new IllegalArgumentException("A quantifier has no bit");
    }
    if (isRecurrence(formula) || isPersistence(formula)) {
      // These are the same in all states of a run.
      Term bit = newBit(isRecurrence(formula) ? "recurs" : "settles", formula);
      promise(bit, formula);
      return bit;
    }
    if (formula instanceof Temporal.Always) {
      Term bit = newBit("always", formula);
      promise(bit, formula);
      flips.add(new Flip(bit, TRUE, not(bit)));
      return bit;
    }
    Term body = truth(formula.parts().get(0));
    Term later = newBit("later", formula);
    flips.add(new Flip(later, FALSE, and(later, body)));
    recurring.add(implies(later, body));
    return or(body, later);
  }

  private Term newBit(String name, Temporal meaning) {
    Term bit = Term.flag(name + (bits.size() + 1));
    bits.put(bit, meaning);
    return bit;
  }

  public List<Term> bits() {
    return List.copyOf(bits.keySet());
  }

  public List<Flip> flips() {
    return Collections.unmodifiableList(flips);
  }

  /** True in the first state. */
  public Term initial() {
    return and(initial);
  }

  /** True in every state, once its bits have flipped. */
  public Term throughout() {
    return and(throughout);
  }

  /** True in every state from some point on. */
  Term inTheEnd() {
    return and(throughout(), and(inTheEnd));
  }

  /** Each is true again and again. */
  List<Term> recurring() {
    return Collections.unmodifiableList(recurring);
  }

  /** The formula that a bit stands for. */
  public Temporal meaning(Term bit) {
    return requireNonNull(bits.get(bit));
  }
}
