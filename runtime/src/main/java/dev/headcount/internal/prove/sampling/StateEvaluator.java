package dev.headcount.internal.prove.sampling;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates prepared terms in a current state. One thread only. */
public final class StateEvaluator {
  /**
   * The value of a variable that is no part of the state, or of a round's choice for each member.
   */
  static final class Register {
    long value;
    long[] ofMembers = {};
  }

  final Storage storage;
  private final IdentityHashMap<Term, PreparedTerm> prepared = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Register> registers = new IdentityHashMap<>();
  private @Nullable State state;

  /** Those of the current state, at hand since they are read all the time. */
  long[] cells = {};

  int[] offsets = {};

  /** It moves on whenever a term's value may have changed. */
  long clock;

  public StateEvaluator(RelationalSpec spec) {
    this.storage = new Storage(spec);
  }

  public World world(Universe universe) {
    return new World(storage, universe);
  }

  public boolean isInState(Term symbol) {
    return storage.isInState(symbol);
  }

  public PreparedTerm prepare(Term term) {
    PreparedTerm known = prepared.get(term);
    if (known == null) {
      known = new PreparedTerm(this, term, prepare(term.args()));
      prepared.put(term, known);
    }
    return known;
  }

  public PreparedTerm[] prepare(List<Term> terms) {
    PreparedTerm[] all = new PreparedTerm[terms.size()];
    for (int i = 0; i < all.length; i++) {
      all[i] = prepare(terms.get(i));
    }
    return all;
  }

  Register register(Term symbol) {
    return registers.computeIfAbsent(symbol, key -> new Register());
  }

  /** Moves to a state. Variables keep their values. */
  public void load(State next) {
    state = next;
    cells = next.cells;
    offsets = next.world.offsets;
    clock++;
  }

  State state() {
    return requireNonNull(state);
  }
}
