package dev.headcount.processor.bench;

import dev.headcount.internal.replay.TextFiles;
import dev.headcount.processor.command.BadInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Reads an {@code expected.tsv}: a header, and a row for each property. */
final class ExpectedTable {
  /**
   * One property.
   *
   * @param verdict HOLDS, VIOLATED, or ? if nobody knows
   * @param peerSeconds the time of another tool, if it decided the property
   */
  record Row(
      String family,
      String model,
      String property,
      String verdict,
      java.util.OptionalDouble peerSeconds) {}

  private ExpectedTable() {}

  static List<Row> read(Path file) {
    List<String> lines;
    try {
      lines = TextFiles.read(file).lines().filter(line -> !line.isBlank()).toList();
    } catch (IOException e) {
      throw new BadInput("cannot read " + file + ": " + e);
    }
    List<String> header =
        lines.isEmpty() ? List.of() : cells(lines.get(0).toLowerCase(Locale.ROOT));
    if (!header.containsAll(List.of("model", "property", "verdict")) || lines.size() < 2) {
      throw new BadInput(
          file
              + " needs a first line with the tab-separated columns model, property and verdict,"
              + " and a row under it");
    }
    List<Row> rows = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      List<String> cells = cells(line);
      UnaryOperator<String> cell =
          column ->
              header.contains(column) && header.indexOf(column) < cells.size()
                  ? cells.get(header.indexOf(column))
                  : "";
      String verdict = cell.apply("verdict").toUpperCase(Locale.ROOT);
      String peer = cell.apply("peer_seconds");
      if (!Set.of("HOLDS", "VIOLATED", "?").contains(verdict)
          || !peer.matches("(>?\\d+(\\.\\d+)?)?")) {
        throw new BadInput(
            file
                + ": a verdict is HOLDS, VIOLATED or ?, and peer_seconds is like 0.5, >40 or empty,"
                + " in: "
                + line);
      }
      rows.add(
          new Row(
              cell.apply("family"),
              cell.apply("model"),
              cell.apply("property"),
              verdict,
              peer.isEmpty() || peer.startsWith(">")
                  ? java.util.OptionalDouble.empty()
                  : java.util.OptionalDouble.of(Double.parseDouble(peer))));
    }
    return rows;
  }

  private static List<String> cells(String line) {
    return Arrays.stream(line.split("\t", -1))
        .map(cell -> cell.strip().replaceAll("^\"(.*)\"$", "$1"))
        .toList();
  }
}
