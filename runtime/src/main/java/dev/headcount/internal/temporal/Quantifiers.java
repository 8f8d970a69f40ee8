package dev.headcount.internal.temporal;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Temporal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Moves quantifiers over processes into the formulas on states, where counters can take them. */
final class Quantifiers {
  private Quantifiers() {}

  /** An equivalent formula, with each quantifier as far inside as it goes. */
  static Temporal miniscoped(Temporal formula) {
    Temporal inside = formula.with(formula.parts().stream().map(Quantifiers::miniscoped).toList());
    if (inside instanceof Temporal.Some some) {
      return new Binder(some.sort(), some.member(), false).exactly(some.body());
    }
    return inside instanceof Temporal.Every every
        ? new Binder(every.sort(), every.member(), true).exactly(every.body())
        : inside;
  }

  /**
   * A consequence with no quantifier around a future. What holds for every process is also said of
   * each pin.
   */
  static Temporal weakened(Temporal formula, List<Pin> pins) {
    Temporal inside =
        formula.with(formula.parts().stream().map(part -> weakened(part, pins)).toList());
    if (inside instanceof Temporal.Some some) {
      return new Binder(some.sort(), some.member(), false).weakly(some.body());
    }
    if (!(inside instanceof Temporal.Every every)) {
      return inside;
    }
    List<Temporal> parts = new ArrayList<>();
    parts.add(new Binder(every.sort(), every.member(), true).weakly(every.body()));
    for (Pin pin : pins) {
      if (pin.sort().equals(every.sort())) {
        parts.add(
            Temporal.or(
                List.of(
                    new Temporal.Now(not(pin.isSet())),
                    every.body().at(every.member(), pin.process()))));
      }
    }
    return Temporal.and(parts);
  }

  /** A quantifier that is on its way in. */
  private record Binder(String sort, Term member, boolean isEvery) {
    Temporal exactly(Temporal body) {
      if (body instanceof Temporal.Now now) {
        return onState(now.formula());
      }
      if (passesThrough(body)) {
        return body.with(body.parts().stream().map(this::exactly).toList());
      }
      if (isLimit(body)) {
        Temporal inner = body.parts().get(0);
        return body.with(List.of(inner.with(List.of(exactly(inner.parts().get(0))))));
      }
      List<Temporal> parts =
          (isEvery ? body instanceof Temporal.Or : body instanceof Temporal.And)
              ? body.parts()
              : List.of(body);
      List<Temporal> own = parts.stream().filter(this::isIn).toList();
      if (own.size() == parts.size()) {
        return isEvery
            ? new Temporal.Every(sort, member, body)
            : new Temporal.Some(sort, member, body);
      }
      return across(
          Stream.concat(Stream.of(exactly(across(own))), parts.stream().filter(part -> !isIn(part)))
              .toList());
    }

    /** The body has no quantifier around a future. */
    Temporal weakly(Temporal whole) {
      Temporal exact = exactly(whole);
      if (!(exact instanceof Temporal.Every || exact instanceof Temporal.Some)) {
        return weakened(exact, List.of());
      }
      Temporal body = exact.parts().get(0);
      if (!isEvery) {
        return body.with(body.parts().stream().map(this::weakly).toList());
      }
      Binder some = new Binder(sort, member, false);
      if (body instanceof Temporal.Eventually) {
        return Temporal.or(List.of(onState(FALSE), some.weakly(body)));
      }
      // A disjunction: all satisfy its first part, or someone satisfies another.
      return Temporal.or(
          Stream.concat(
                  Stream.of(weakly(body.parts().get(0))),
                  body.parts().stream().skip(1).map(some::weakly))
              .toList());
    }

    private boolean passesThrough(Temporal body) {
      return isEvery
          ? body instanceof Temporal.And || body instanceof Temporal.Always
          : body instanceof Temporal.Or || body instanceof Temporal.Eventually;
    }

    /** A group is finite, so if each member settles, there is a time when all have. */
    private boolean isLimit(Temporal body) {
      return isEvery ? Tableau.isPersistence(body) : Tableau.isRecurrence(body);
    }

    /** The connective that this quantifier does not pass through. */
    private Temporal across(List<Temporal> parts) {
      return isEvery ? Temporal.or(parts) : Temporal.and(parts);
    }

    private boolean isIn(Temporal formula) {
      return formula.leaves().anyMatch(leaf -> Subterms.contains(leaf, member));
    }

    private Temporal onState(Term formula) {
      Term own = member.fresh(member.name());
      Term domain = FirstOrder.member(sort, own);
      Term test = FirstOrder.substituting(Map.of(member, own)).apply(formula);
      return new Temporal.Now(
          isEvery ? FirstOrder.forAll(domain, test) : FirstOrder.exists(domain, test));
    }
  }
}
