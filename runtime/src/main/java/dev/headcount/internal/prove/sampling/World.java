package dev.headcount.internal.prove.sampling;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The layout of the states of one instance. */
public final class World {
  /** Gives symbols their values at constant arguments. */
  public interface Valuation {
    long at(Term symbol, List<Term> arguments);
  }

  final Storage storage;

  /** Where each group's members begin, and the number of all. */
  final int[] firsts;

  /** Where each dense function's cells begin. Null has a cell too, which stays blank. */
  final int[] offsets;

  /** For each dense function, the arguments at which it means something. */
  final long[][][] arguments;

  /** For each group, its members as rows. */
  final long[][][] members;

  /** For each table with a finite domain, all its keys. */
  final long[][][] keys;

  private final Universe universe;
  private final long[] blank;

  World(Storage storage, Universe universe) {
    this.storage = storage;
    this.universe = universe;
    List<Sort> sorts = storage.spec.sorts();
    firsts = new int[sorts.size() + 1];
    members = new long[sorts.size()][][];
    for (int i = 0; i < sorts.size(); i++) {
      members[i] = rows(universe.tuples(List.of(sorts.get(i).name())));
      firsts[i + 1] = firsts[i] + members[i].length;
    }
    offsets = new int[storage.dense.size() + 1];
    arguments = new long[storage.dense.size()][][];
    for (int i = 0; i < arguments.length; i++) {
      List<String> own = storage.dense.get(i).sorts();
      arguments[i] = rows(universe.tuples(own));
      offsets[i + 1] = offsets[i] + (int) Math.pow(processes() + 1, own.size());
    }
    blank = new long[offsets[arguments.length]];
    for (int i = 0; i < arguments.length; i++) {
      Arrays.fill(
          blank,
          offsets[i],
          offsets[i + 1],
          i < sorts.size()
              ? members[i].length
              : Type.blank(storage.dense.get(i).function().symbol()).value());
    }
    keys =
        storage.tables.stream()
            .map(
                table ->
                    rows(
                        table.functions().get(0).hasFiniteDomain()
                            ? universe.keys(table)
                            : List.of()))
            .toArray(long[][][]::new);
  }

  private static long[][] rows(List<List<Term>> tuples) {
    return tuples.stream()
        .map(row -> row.stream().mapToLong(Term::value).toArray())
        .toArray(long[][]::new);
  }

  public Universe universe() {
    return universe;
  }

  int processes() {
    return firsts[firsts.length - 1];
  }

  int cell(int function, long[] at) {
    int index = 0;
    for (long process : at) {
      index = index * (processes() + 1) + (int) process + 1;
    }
    return offsets[function] + index;
  }

  /** What is there before the initializers run. */
  State blank() {
    return new State(this, blank.clone(), new long[keys.length][0][], 0);
  }

  /**
   * The state that a solver found.
   *
   * @param rows for a set or a map, its arguments and then its values
   */
  public State state(Valuation values, Function<Location, List<long[]>> rows) {
    State state = blank();
    for (int i = 0; i < arguments.length; i++) {
      Term symbol = storage.dense.get(i).function().symbol();
      for (long[] at : arguments[i]) {
        state.cells[cell(i, at)] =
            values.at(symbol, Arrays.stream(at).mapToObj(FirstOrder::process).toList());
      }
    }
    Arrays.setAll(
        state.tables, table -> rows.apply(storage.tables.get(table)).toArray(long[][]::new));
    return state;
  }
}
