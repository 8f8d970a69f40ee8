package dev.headcount.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * Text in aligned columns. A row's last cell does not widen its column, and an empty column takes
 * no room.
 */
final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  void add(String... cells) {
    rows.add(List.of(cells));
  }

  /** Whether a row begins with a text, however far that is indented. */
  boolean hasRow(String text) {
    return rows.stream().anyMatch(row -> row.get(0).strip().equals(text));
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  @Override
  public String toString() {
    int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : rows) {
      for (int i = 0; i < row.size() - 1; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    StringJoiner text = new StringJoiner("\n");
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder("  ");
      for (int i = 0; i < row.size(); i++) {
        line.append(row.get(i))
            .append(
                widths[i] == 0 ? "" : " ".repeat(Math.max(0, widths[i] - row.get(i).length()) + 3));
      }
      text.add(line.toString().stripTrailing());
    }
    return text.toString();
  }
}
