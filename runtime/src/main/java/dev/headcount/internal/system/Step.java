package dev.headcount.internal.system;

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
 */
public record Step(int move, List<Term> actors, Term guard, Map<Term, Term> updates) {
  public List<Term> terms() {
    List<Term> terms = new ArrayList<>(actors);
    terms.add(guard);
    terms.addAll(updates.values());
    return terms;
  }

  Step map(Rewriter rewriter) {
    return new Step(move, actors, rewriter.apply(guard), rewriter.applyToValues(updates));
  }
}
