package dev.headcount.internal.eliminate;

import dev.headcount.internal.logic.Term;
import java.util.HashMap;
import java.util.Map;

/**
 * The existential variables of one step. Steps that are never conjoined may use the same ones, and
 * a solver then has far fewer; so a supply can be started again.
 */
final class Existentials {
  private record Key(Term like, int number) {}

  private final Map<Key, Term> made;
  private int used;

  Existentials() {
    this(new HashMap<>());
  }

  private Existentials(Map<Key, Term> made) {
    this.made = made;
  }

  /** The same variables from the first on, for another step. */
  Existentials again() {
    return new Existentials(made);
  }

  /** A variable that this step does not have yet, with the sort and range of another. */
  Term next(Term like) {
    return made.computeIfAbsent(
        new Key(like, ++used), key -> like.fresh(like.name() + "~" + key.number()));
  }
}
