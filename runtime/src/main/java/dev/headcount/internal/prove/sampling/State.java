package dev.headcount.internal.prove.sampling;

import dev.headcount.internal.logic.Term;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The values of all functions in one instance. States share the tables in which they agree. */
public final class State {
  private static final int FEW_ROWS = 5;

  final World world;
  final long[] cells;
  final long[][][] tables;

  /** The steps that led here. */
  final int depth;

  State(World world, long[] cells, long[][][] tables, int depth) {
    this.world = world;
    this.cells = cells;
    this.tables = tables;
    this.depth = depth;
  }

  public World world() {
    return world;
  }

  /** The row of a table that begins with a key. */
  long @Nullable [] row(int table, long[] key) {
    for (long[] row : tables[table]) {
      int same = 0;
      while (same < key.length && row[same] == key[same]) {
        same++;
      }
      if (same == key.length) {
        return row;
      }
    }
    return null;
  }

  /** Whether it is the same, with its rows in the same order. */
  boolean isLike(State other) {
    return this == other
        || (Arrays.equals(cells, other.cells) && Arrays.deepEquals(tables, other.tables));
  }

  /** A hash in which the order of rows does not matter. */
  long fingerprint() {
    long hash = hash(cells, 0);
    for (int table = 0; table < tables.length; table++) {
      for (long[] row : tables[table]) {
        hash += hash(row, table + 1);
      }
    }
    return hash;
  }

  private static long hash(long[] values, long seed) {
    long hash = seed;
    for (long value : values) {
      hash = (hash + value + 2) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    return hash;
  }

  /** A hash of which constants each field has in some process, and of how large the sets are. */
  long outline() {
    long[] features = new long[world.arguments.length + tables.length];
    for (int function = 0; function < world.arguments.length; function++) {
      Term symbol = world.storage.dense.get(function).function().symbol();
      boolean isProcess = symbol.sort() == Term.Sort.PROCESS;
      if (isProcess || symbol.isEnumerable()) {
        for (long[] at : world.arguments[function]) {
          long value = cells[world.cell(function, at)];
          features[function] |= 1L << (isProcess ? Math.min(value, 0) : value);
        }
      }
    }
    for (int table = 0; table < tables.length; table++) {
      features[world.arguments.length + table] =
          (long) Integer.highestOneBit(tables[table].length)
              + Math.min(tables[table].length, FEW_ROWS);
    }
    return hash(features, world.processes());
  }

  /** About how many longs it takes. */
  int weight() {
    int weight = cells.length + tables.length + 16;
    for (long[][] table : tables) {
      weight += table.length;
    }
    return weight;
  }
}
