package dev.headcount.internal.replay;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One of a field's functions, read off the states of any instance. */
final class FieldFunction {
  private final int sort;
  private final int position;
  private final int index;

  /**
   * @param sort the position of the owner's group, or -1 for a shared field
   * @param position that of the field among its owner's cells
   * @param index that of the function among the field's
   */
  FieldFunction(int sort, int position, int index) {
    this.sort = sort;
    this.position = position;
    this.index = index;
  }

  /** Its value, or the blank where it has none. */
  long at(Layout layout, int[] state, long[] arguments, long blank) {
    long owner = sort < 0 ? Layout.PROTOCOL : arguments[0];
    if (sort >= 0
        && (owner < layout.firstProcess(sort) || owner >= layout.firstProcess(sort + 1))) {
      return blank;
    }
    int cell = layout.firstCell((int) owner) + position;
    Column column = layout.column(cell);
    if (column.shape == Column.Shape.VALUE) {
      return column.first.leaf(state[cell], index);
    }
    long[] codes = column.contents.row(state[cell]);
    if (column.shape == Column.Shape.ARRAY) {
      int width = column.first.isProcess.length;
      return column.first.leaf(codes[index / width], index % width);
    }
    long key =
        column.first.find(
            sort < 0 ? arguments : Arrays.copyOfRange(arguments, 1, arguments.length));
    for (int i = 0; i < codes.length; i += column.stride()) {
      if (codes[i] == key) {
        return index == 0 ? 1 : column.second.leaf(codes[i + 1], index - 1);
      }
    }
    return blank;
  }

  /** The arguments at which a set's or a map's relation is true. */
  List<long[]> rows(Layout layout, int[] state) {
    List<long[]> rows = new ArrayList<>();
    int first = sort < 0 ? Layout.PROTOCOL : layout.firstProcess(sort);
    int end = sort < 0 ? 0 : layout.firstProcess(sort + 1);
    for (int owner = first; owner < end; owner++) {
      int cell = layout.firstCell(owner) + position;
      Column column = layout.column(cell);
      long[] codes = column.contents.row(state[cell]);
      for (int i = 0; i < codes.length; i += column.stride()) {
        long[] row = column.first.leaves(codes[i]);
        if (sort >= 0) {
          long[] key = row;
          row = new long[1 + key.length];
          row[0] = owner;
          System.arraycopy(key, 0, row, 1, key.length);
        }
        rows.add(row);
      }
    }
    return rows;
  }
}
