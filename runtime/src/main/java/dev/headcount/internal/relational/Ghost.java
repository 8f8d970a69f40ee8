package dev.headcount.internal.relational;

import dev.headcount.internal.logic.Term;
import java.util.List;

/**
 * The monitor of a history operator: a function of the processes that its lambda captures.
 *
 * @param initial its first value, as a term on its parameters and the first state
 * @param next its value after any step, as a term on its parameters and the state before
 */
public record Ghost(StateFunction function, List<String> sorts, Term initial, Term next) {
  public Update step() {
    return new Update(function, next, List.of());
  }
}
