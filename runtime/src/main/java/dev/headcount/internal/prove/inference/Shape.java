package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.sampling.PreparedTerm;
import dev.headcount.internal.prove.sampling.State;
import dev.headcount.internal.prove.sampling.StateEvaluator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The cubes over some variables, and the sampled states that have ruled some out. Two variables for
 * processes stand for different ones.
 */
final class Shape {
  /** The values of all atoms, for some rows of a state. */
  record Valuation(State state, BitSet atoms) {}

  final List<Binder> binders;
  final List<Atom> atoms = new ArrayList<>();
  final List<Valuation> witnesses = new ArrayList<>();
  private final StateEvaluator evaluator;
  private final PreparedTerm[] prepared;
  private final PreparedTerm[] domains;
  private final PreparedTerm[] givens;

  /** For each atom, how many of the variables it needs. */
  private final int[] levels;

  private final long[][] rows;

  /** The atoms come in one list for each number of variables that they need. */
  Shape(StateEvaluator evaluator, List<Binder> binders, List<List<Atom>> byLevel) {
    this.evaluator = evaluator;
    this.binders = binders;
    Set<Term> seen = new HashSet<>(List.of(TRUE, FALSE));
    IntStream.Builder needs = IntStream.builder();
    for (int level = 0; level < byLevel.size(); level++) {
      for (Atom atom : byLevel.get(level)) {
        if (seen.add(atom.formula()) && seen.add(not(atom.formula()))) {
          atoms.add(atom);
          needs.add(level);
        }
      }
    }
    this.levels = needs.build().toArray();
    this.prepared = evaluator.prepare(atoms.stream().map(Atom::formula).toList());
    this.domains = evaluator.prepare(binders.stream().map(Binder::domain).toList());
    this.givens = evaluator.prepare(binders.stream().map(Binder::given).toList());
    this.rows = new long[binders.size()][];
  }

  /** Gives the variables each choice of different rows of a state, in one order of those alike. */
  void forEachAssignment(State state, Runnable action) {
    evaluator.load(state);
    assign(0, 0, action);
  }

  private void assign(int place, int from, Runnable action) {
    if (place == domains.length) {
      action.run();
      return;
    }
    long[][] all = domains[place].rows();
    for (int i = from; i < all.length; i++) {
      domains[place].bind(all[i]);
      if (givens[place].holds()) {
        assign(
            place + 1,
            place + 1 < domains.length && binders.get(place).isLike(binders.get(place + 1))
                ? i + 1
                : 0,
            action);
      }
    }
  }

  /** At the current assignment. */
  Valuation valuation(State state) {
    BitSet values = new BitSet(prepared.length);
    for (int i = 0; i < prepared.length; i++) {
      values.set(i, prepared[i].holds());
    }
    return new Valuation(state, values);
  }

  /** Whether an atom, at the current assignment, reads only some cells. */
  boolean readsOnly(int position, BitSet cells) {
    BitSet read = new BitSet();
    prepared[position].explain(read);
    read.andNot(cells);
    return read.isEmpty();
  }

  /** The atoms at some positions, with the values that they have in a valuation. */
  Cube cube(int[] positions, Valuation source) {
    return new Cube(
        binders,
        Arrays.stream(positions)
            .sorted()
            .mapToObj(
                position -> {
                  boolean value = source.atoms().get(position);
                  Atom atom = atoms.get(position);
                  return new Cube.Literal(
                      atom.literal(value), levels[position], value ? atom.enumeration() : null);
                })
            .toList(),
        true);
  }

  /** The first of some states in which a cube is true. The variables are left where it is. */
  Optional<State> find(Cube cube, List<State> states) {
    PreparedTerm[][] literals = new PreparedTerm[binders.size() + 1][];
    Arrays.setAll(literals, level -> evaluator.prepare(cube.at(level)));
    for (State state : states) {
      evaluator.load(state);
      if (matches(literals, cube.areDistinct(), 0)) {
        return Optional.of(state);
      }
    }
    return Optional.empty();
  }

  private boolean matches(PreparedTerm[][] literals, boolean areDistinct, int level) {
    for (PreparedTerm literal : literals[level]) {
      if (!literal.holds()) {
        return false;
      }
    }
    if (level == domains.length) {
      return true;
    }
    for (long[] row : domains[level].rows()) {
      if (!(areDistinct && isTaken(row, level))) {
        rows[level] = row;
        domains[level].bind(row);
        if (givens[level].holds() && matches(literals, areDistinct, level + 1)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isTaken(long[] row, int place) {
    for (int earlier = 0; earlier < place; earlier++) {
      if (rows[earlier] == row && binders.get(place).isProcess()) {
        return true;
      }
    }
    return false;
  }
}
