package dev.headcount.internal.temporal;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Temporal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Pins the processes of which a formula says that they exist, where one serves the whole run. */
final class Skolemization {
  /** Each doubles the local states of its group. */
  private static final int MOST_PINS = 3;

  final List<Pin> pins = new ArrayList<>();

  /**
   * A formula that holds for some values of the {@link #pins} if the given one holds. A pin that is
   * of no use is any member, and null only if there is none.
   */
  Temporal of(Temporal formula) {
    List<Temporal> conjuncts = new ArrayList<>(List.of(ofCase(formula, new HashSet<>())));
    pins.forEach(pin -> conjuncts.add(new Temporal.Now(or(pin.isSet(), pin.forEvery(FALSE)))));
    return Temporal.and(conjuncts);
  }

  /** A pin never changes, so it is said at the outside that those which a case needs are set. */
  private Temporal ofCase(Temporal formula, Set<Pin> used) {
    List<Temporal> conjuncts = new ArrayList<>();
    conjuncts.add(pinned(formula, used, pin -> conjuncts.add(new Temporal.Now(pin.isSet()))));
    return Temporal.and(conjuncts);
  }

  private Temporal pinned(Temporal formula, Set<Pin> used, Consumer<Pin> needed) {
    if (formula instanceof Temporal.Some some) {
      Pin pin = unused(some.sort(), used).orElse(null);
      if (pin == null) {
        return formula;
      }
      used.add(pin);
      needed.accept(pin);
      return pinned(some.body().at(some.member(), pin.process()), used, needed);
    }
    if (formula instanceof Temporal.Or) {
      // Only one case need hold, so they share their pins.
      Set<Pin> before = Set.copyOf(used);
      List<Temporal> cases = new ArrayList<>();
      for (Temporal part : formula.parts()) {
        Set<Pin> own = new HashSet<>(before);
        cases.add(ofCase(part, own));
        used.addAll(own);
      }
      return Temporal.or(cases);
    }
    // Of finitely many processes that serve again and again, one does so itself.
    return formula instanceof Temporal.And
            || formula instanceof Temporal.Eventually
            || Tableau.isRecurrence(formula)
        ? formula.with(formula.parts().stream().map(part -> pinned(part, used, needed)).toList())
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
