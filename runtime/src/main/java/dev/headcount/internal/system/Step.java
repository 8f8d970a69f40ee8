package dev.headcount.internal.system;

import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A guarded assignment. A variable in it that is not part of the state is existential.
 *
 * @param move its transition or breach, as an index for {@code Specification.move}
 * @param actors for each process parameter, the index of its local state; at fixed sizes, the index
 *     of the process
 * @param updates the new value of each variable that may change
 * @param isBreach whether it only takes a note, as that a breach is possible. Then it is no step of
 *     a run, and the monitors stand still.
 */
public record Step(
    int move, List<Term> actors, Term guard, Map<Term, Term> updates, boolean isBreach) {
  /** The move of a step that is none of the model's. */
  public static final int NO_MOVE = -1;

  public Step(int move, List<Term> actors, Term guard, Map<Term, Term> updates) {
    this(move, actors, guard, updates, false);
  }

  /** A test of this step's guard that raises a flag, and leaves the state as a run has it. */
  public Step raising(Term flag) {
    return new Step(move, actors, guard, Map.of(flag, TRUE), true);
  }

  public List<Term> terms() {
    List<Term> terms = new ArrayList<>(actors);
    terms.add(guard);
    terms.addAll(updates.values());
    return terms;
  }

  Step map(Rewriter rewriter) {
    return new Step(move, actors, rewriter.apply(guard), rewriter.applyToValues(updates), isBreach);
  }
}
