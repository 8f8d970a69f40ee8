package dev.headcount.internal.replay;

import java.util.Arrays;

/** Numbers rows of longs in the order in which they come, so that equal rows have one number. */
final class RowTable {
  private long[][] rows = new long[4][];

  /** Open addressing. An entry is a row's number plus one. */
  private int[] index = new int[8];

  private int size;
  private long bytes;

  /** The table may keep the row, which must not be changed afterwards. */
  int number(long[] row) {
    int place = placeOf(row);
    if (index[place] != 0) {
      return index[place] - 1;
    }
    rows[size++] = row;
    index[place] = size;
    bytes += 40 + 8L * row.length;
    if (size == rows.length) {
      rows = Arrays.copyOf(rows, 2 * size);
      index = new int[4 * size];
      for (int i = 0; i < size; i++) {
        index[placeOf(rows[i])] = i + 1;
      }
    }
    return size - 1;
  }

  /** The row's number, or -1 if it has none. */
  int find(long[] row) {
    return index[placeOf(row)] - 1;
  }

  long[] row(long number) {
    return rows[(int) number];
  }

  long bytes() {
    return bytes;
  }

  private int placeOf(long[] row) {
    long hash = 0;
    for (long leaf : row) {
      hash = Symmetry.mix(hash, leaf);
    }
    int place = (int) hash & (index.length - 1);
    while (index[place] != 0 && !Arrays.equals(rows[index[place] - 1], row)) {
      place = (place + 1) & (index.length - 1);
    }
    return place;
  }
}
