package dev.headcount.processor.bench;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Prints the benchmark's figures: a row for each model as it ends, and then one for each family.
 */
final class Table {
  private static final String NONE = "-";

  /** All that was measured of a model. What is null was not. */
  record Row(
      Measurement ours,
      @Nullable Double addedSeconds,
      @Nullable Measurement spacer,
      @Nullable Measurement other) {}

  private final PrintWriter out;

  Table(PrintWriter out) {
    this.out = out;
  }

  void heading(String first, String last) {
    line(
        first,
        "states",
        "command s",
        "added s",
        "decided",
        "proof s",
        "peak MB",
        "Spacer",
        "Spacer s",
        "peer s",
        "other s",
        "ratio",
        last);
  }

  void model(Row row) {
    String states = row.ours().values("localStates");
    print(
        row.ours().model().name(),
        states.isEmpty() ? NONE : states,
        List.of(row),
        row.ours().values("engine"));
  }

  void families(List<Row> rows) {
    Map<String, List<Row>> families =
        rows.stream()
            .collect(groupingBy(row -> row.ours().model().family(), LinkedHashMap::new, toList()));
    out.println();
    heading("family", "");
    families.forEach(
        (family, own) ->
            print(
                family,
                NONE,
                own,
                own.size()
                    + " models, "
                    + own.stream().mapToLong(row -> row.ours().wrong()).sum()
                    + " wrong"));
    out.println();
    families.forEach(this::compare);
  }

  private void print(String name, String states, List<Row> rows, String remark) {
    List<Measurement> ours = rows.stream().map(Row::ours).toList();
    List<Measurement> spacer =
        rows.stream().flatMap(row -> Stream.ofNullable(row.spacer())).toList();
    List<Row> paired = paired(rows);
    line(
        name,
        states,
        sum(ours, Measurement::seconds),
        sum(
            rows.stream().flatMap(row -> Stream.ofNullable(row.addedSeconds())).toList(),
            Double::doubleValue),
        decided(ours),
        sum(ours, Measurement::proofSeconds),
        ours.stream().mapToLong(Measurement::megabytes).max().orElse(0),
        decided(spacer),
        sum(spacer, Measurement::proofSeconds),
        sum(
            ours.stream().map(Measurement::model).filter(Benchmark::hasPeer).toList(),
            Benchmark::peerSeconds),
        sum(paired, row -> other(row).seconds()),
        paired.isEmpty()
            ? NONE
            : format(ratio(paired, row -> row.ours().seconds(), row -> other(row).seconds())),
        remark);
  }

  private static List<Row> paired(List<Row> rows) {
    return rows.stream().filter(row -> row.other() != null).toList();
  }

  private static Measurement other(Row row) {
    return requireNonNull(row.other());
  }

  private void compare(String family, List<Row> rows) {
    List<Row> paired = paired(rows);
    compare(
        family + ": whole commands against the other launcher's",
        paired,
        row -> row.ours().seconds(),
        row -> other(row).seconds());
    compare(
        family + ": proofs against the other launcher's",
        paired,
        row -> row.ours().proofSeconds(),
        row -> other(row).proofSeconds());
    compare(
        family + ": whole commands against the peer's processes",
        rows.stream().filter(row -> row.ours().model().hasPeer()).toList(),
        row -> row.ours().seconds(),
        row -> row.ours().model().peerSeconds());
    compare(
        family + ": proofs alone against the peer's processes, on what it decided",
        rows.stream().filter(row -> row.ours().model().peerSeconds() > 0).toList(),
        row -> row.ours().proofSeconds(each -> each.peerSeconds().isPresent()),
        row -> row.ours().model().peerSeconds());
  }

  private void compare(
      String title, List<Row> rows, ToDoubleFunction<Row> ours, ToDoubleFunction<Row> theirs) {
    if (!rows.isEmpty()) {
      double[] ratios =
          rows.stream().mapToDouble(row -> ratio(List.of(row), ours, theirs)).sorted().toArray();
      out.printf(
          Locale.ROOT,
          "%s (%d models): %s s against %s s, a ratio of %.3f; %.2f on the median model.%n",
          title,
          rows.size(),
          sum(rows, ours),
          sum(rows, theirs),
          ratio(rows, ours, theirs),
          (ratios[(ratios.length - 1) / 2] + ratios[ratios.length / 2]) / 2);
    }
  }

  private static double ratio(
      List<Row> rows, ToDoubleFunction<Row> ours, ToDoubleFunction<Row> theirs) {
    return rows.stream().mapToDouble(ours).sum() / rows.stream().mapToDouble(theirs).sum();
  }

  private static String decided(List<Measurement> all) {
    return all.isEmpty()
        ? NONE
        : all.stream().mapToLong(Measurement::decided).sum()
            + "/"
            + all.stream().mapToInt(each -> each.model().rows().size()).sum();
  }

  private static <T> String sum(List<T> all, ToDoubleFunction<T> value) {
    return all.isEmpty() ? NONE : format(all.stream().mapToDouble(value).sum());
  }

  private static String format(double number) {
    return String.format(Locale.ROOT, "%.2f", number);
  }

  private void line(Object... cells) {
    out.println(
        String.format(Locale.ROOT, "%-30s %6s %9s %7s %8s %8s %7s %6s %8s %8s %8s %6s  %s", cells)
            .stripTrailing());
  }
}
