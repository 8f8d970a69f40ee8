package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.temporal.FairRuns;
import java.util.ArrayList;
import java.util.List;

/** Says what the tails that are left for a pinned member have in common. */
final class Survivors {
  private static final int MOST_STATES_OF_A_PIN = 64;

  private Survivors() {}

  /**
   * A test that each of them implies, which has none of the bits that came with the arena's last
   * pin.
   */
  static Term test(Arena arena, Tail outer, List<Tail> survivors) {
    FairRuns runs = arena.product().runs();
    FairRuns before = outer.product().runs();
    List<Term> ownBits =
        runs.tableau().bits().stream()
            .filter(bit -> !before.tableau().bits().contains(bit))
            .toList();
    List<Term> cases = new ArrayList<>();
    for (Tail survivor : survivors) {
      List<Term> known = new ArrayList<>();
      survivor.region().stream()
          .skip(outer.region().size())
          .forEach(formula -> known.add(without(ownBits, formula)));
      if (!ownBits.isEmpty()) {
        // What invariants say of those bits is all that the pin's formulas give.
        List<Term> states =
            new ControlGraph(arena.probe(), survivor, arena.keysOfLastPin())
                .sources(TRUE, MOST_STATES_OF_A_PIN);
        known.add(states.size() > MOST_STATES_OF_A_PIN ? TRUE : or(states));
      }
      cases.add(and(known));
    }
    return or(cases);
  }

  /** That a formula holds for some values of some bits. */
  private static Term without(List<Term> bits, Term formula) {
    Term result = formula;
    for (Term bit : bits) {
      result = or(Rewriter.replace(result, bit, TRUE), Rewriter.replace(result, bit, FALSE));
    }
    return result;
  }
}
