package dev.headcount.internal.temporal;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Temporal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Pins the processes of which a formula says that they exist, where one serves the whole run. */
final class Skolemization {
  /** Each doubles the local states of its group. */
  private static final int MOST_PINS = 3;

  final List<Pin> pins = new ArrayList<>();

  /** A formula that holds for some values of the {@link #pins} if the given one holds. */
  Temporal of(Temporal formula) {
    return of(formula, new HashSet<>());
  }

  private Temporal of(Temporal formula, Set<Pin> used) {
    if (formula instanceof Temporal.Some some) {
      Pin pin = unused(some.sort(), used).orElse(null);
      if (pin == null) {
        return formula;
      }
      used.add(pin);
      return Temporal.and(
          List.of(
              new Temporal.Now(pin.isSet()),
              of(some.body().at(some.member(), pin.process()), used)));
    }
    if (formula instanceof Temporal.Or) {
      // Only one case need hold, so they share their pins.
      Set<Pin> before = Set.copyOf(used);
      List<Temporal> cases = new ArrayList<>();
      for (Temporal part : formula.parts()) {
        Set<Pin> own = new HashSet<>(before);
        cases.add(of(part, own));
        used.addAll(own);
      }
      return Temporal.or(cases);
    }
    // Of finitely many processes that serve again and again, one does so itself.
    return formula instanceof Temporal.And
            || formula instanceof Temporal.Eventually
            || Tableau.isRecurrence(formula)
        ? formula.with(formula.parts().stream().map(part -> of(part, used)).toList())
        : formula;
  }

  private Optional<Pin> unused(String sort, Set<Pin> used) {
    Optional<Pin> free =
        pins.stream().filter(pin -> pin.sort().equals(sort) && !used.contains(pin)).findFirst();
    if (free.isPresent() || pins.size() == MOST_PINS) {
      return free;
    }
    pins.add(next(pins, sort));
    return Optional.of(pins.get(pins.size() - 1));
  }

  /** One more. */
  static Pin next(List<Pin> pins, String sort) {
    return new Pin(Term.process("pinned" + (pins.size() + 1), true), sort);
  }
}
