package dev.headcount.internal.report;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.replay.Run;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** How many processes are in each local state, step by step, as stacked bars in SVG. */
final class RunChart {
  private static final List<String> COLOURS =
      List.of(
          "#4e79a7", "#f28e2b", "#59a14f", "#e15759", "#76b7b2", "#edc948", "#b07aa1", "#ff9da7",
          "#9c755f", "#2f4b7c", "#8cd17d", "#bab0ac");
  private static final int MOST_BARS = 200;
  private static final double WIDTH = 380;
  private static final double HEIGHT = 170;
  private static final double MARGIN = 36;

  private RunChart() {}

  static Html of(RelationalSpec spec, Run run) {
    if (run.processes() == 0) {
      return Html.element("p", "This run has no processes to count.");
    }
    int stride = run.steps() / MOST_BARS + 1;
    List<Integer> steps =
        IntStream.rangeClosed(0, run.steps())
            .filter(step -> step % stride == 0 || step == run.steps())
            .boxed()
            .toList();
    ProcessNames names = new ProcessNames(spec, run);
    List<Map<String, Long>> counts =
        steps.stream()
            .map(step -> counts(names, requireNonNull(run.moves().get(step).after())))
            .toList();
    List<String> states =
        counts.stream().flatMap(count -> count.keySet().stream()).distinct().toList();
    double bar = WIDTH / steps.size();
    List<Html> marks = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      double top = 8 + HEIGHT;
      for (int s = 0; s < states.size(); s++) {
        long count = counts.get(i).getOrDefault(states.get(s), 0L);
        double size = HEIGHT * count / run.processes();
        top -= size;
        if (count > 0) {
          marks.add(
              Html.element(
                  Html.tag(
                      "rect x=\"%.2f\" y=\"%.2f\" width=\"%.2f\" height=\"%.2f\" fill=\"%s\"",
                      MARGIN + i * bar, top, bar > 8 ? bar - 3 : bar + 0.3, size, colour(s)),
                  Html.element(
                      "title", "step " + steps.get(i) + ": " + count + " × " + states.get(s))));
        }
      }
      if (i % (steps.size() / 11 + 1) == 0) {
        marks.add(label(MARGIN + (i + 0.5) * bar, HEIGHT + 22, steps.get(i)));
      }
    }
    marks.addAll(
        List.of(
            label(MARGIN / 2, 16, run.processes()),
            label(MARGIN / 2, HEIGHT + 8, 0),
            label(MARGIN + WIDTH / 2, HEIGHT + 38, "processes in each local state, by step")));
    Html legend =
        Html.of(
            IntStream.range(0, states.size())
                .mapToObj(
                    s ->
                        Html.element(
                            "li",
                            Html.element("i style=\"background:" + colour(s) + "\""),
                            states.get(s))));
    return Html.element(
        "figure",
        Html.element(
            Html.tag(
                "svg role=\"img\" aria-label=\"Counters by step\" viewBox=\"0 0 %.0f %.0f\"",
                WIDTH + MARGIN + 8, HEIGHT + 44),
            marks.toArray()),
        Html.element("ul", legend));
  }

  private static Map<String, Long> counts(ProcessNames names, Run.State state) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (int process = 0; process < state.processes().size(); process++) {
      Map<String, String> fields = new LinkedHashMap<>(state.processes().get(process));
      names.sortOf(process).fields().stream()
          .filter(
              field ->
                  !(field.type() instanceof Type.Bool || field.type() instanceof Type.Enumeration))
          .forEach(field -> fields.remove(field.name()));
      counts.merge(names.describe(process, fields), 1L, Long::sum);
    }
    return counts;
  }

  private static String colour(int series) {
    return COLOURS.get(series % COLOURS.size());
  }

  private static Html label(double x, double y, Object text) {
    return Html.element(Html.tag("text x=\"%.1f\" y=\"%.1f\"", x, y), text);
  }
}
