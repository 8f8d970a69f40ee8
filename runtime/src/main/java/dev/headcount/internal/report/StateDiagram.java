package dev.headcount.internal.report;

import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.system.CompiledModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The local states and the moves between them, as SVG. States stand in rows by their distance from
 * the first ones.
 */
final class StateDiagram {
  private static final int MOST_STATES = 48;
  private static final int MOST_IN_ROW = 6;
  private static final int LINE_HEIGHT = 14;
  private static final int GAP = 64;

  private record Box(double x, double y) {}

  private final CompiledModel model;
  private final List<List<String>> labels;
  private final Map<List<Integer>, Set<String>> moves = new LinkedHashMap<>();
  private final double width;
  private final double height;

  private StateDiagram(CompiledModel model) {
    this.model = model;
    this.labels =
        model.states().stream()
            .limit(
                model.states().stream().anyMatch(state -> state.fields().size() > 4)
                    ? MOST_STATES / 2
                    : MOST_STATES)
            .map(
                state ->
                    Arrays.stream(state.label().split("[{}]|, ", -1))
                        .filter(line -> !line.isEmpty())
                        .toList())
            .toList();
    model.edges().stream()
        .filter(
            edge -> edge.from() != edge.to() && Math.max(edge.from(), edge.to()) < labels.size())
        .forEach(
            edge ->
                moves
                    .computeIfAbsent(List.of(edge.from(), edge.to()), key -> new LinkedHashSet<>())
                    .add(model.spec().move(edge.transition()).name()));
    this.width =
        16 + 7.2 * labels.stream().flatMap(List::stream).mapToInt(String::length).max().orElse(0);
    this.height = 10.0 + LINE_HEIGHT * labels.stream().mapToInt(List::size).max().orElse(0);
  }

  static Html of(CompiledModel model) {
    return new StateDiagram(model).draw();
  }

  private Html draw() {
    List<List<Integer>> rows = rows();
    double total = (width + 28) * rows.stream().mapToInt(List::size).max().orElse(0) + 2 * GAP;
    Box[] boxes = new Box[labels.size()];
    for (int row = 0; row < rows.size(); row++) {
      List<Integer> states = rows.get(row);
      for (int i = 0; i < states.size(); i++) {
        boxes[states.get(i)] =
            new Box(
                total / 2 + (width + 28) * (i - (states.size() - 1) / 2.0),
                GAP / 2.0 + height / 2 + row * (height + GAP));
      }
    }
    Html marker =
        Html.element(
            "marker id=\"arrow\" viewBox=\"0 0 10 10\" refX=\"9\" refY=\"5\" markerWidth=\"7\""
                + " markerHeight=\"7\" orient=\"auto\"",
            Html.element("path d=\"M0 0L10 5L0 10z\" fill=\"#678\""));
    Html arrows =
        Html.of(
            moves.entrySet().stream()
                .map(
                    move ->
                        arrow(
                            boxes[move.getKey().get(0)],
                            boxes[move.getKey().get(1)],
                            String.join(", ", move.getValue()))));
    Html nodes =
        Html.of(
            IntStream.range(0, boxes.length)
                .mapToObj(state -> box(boxes[state], labels.get(state))));
    int all = model.states().size();
    return Html.of(
        Stream.of(
            Html.element(
                "p",
                (all > labels.size() ? "The first " + labels.size() + " of " : "")
                    + all
                    + " local states, found without regard to counts and shared variables. Point at"
                    + " a move for its transitions."),
            Html.element(
                Html.tag(
                    "svg class=\"diagram\" role=\"img\" aria-label=\"Local states and moves\""
                        + " viewBox=\"0 0 %.0f %.0f\" width=\"%.0f\"",
                    total, rows.size() * (height + GAP), total),
                marker,
                arrows,
                nodes)));
  }

  /**
   * A state that the initializers make is not reached from an earlier one, since states are
   * numbered as they are found.
   */
  private List<List<Integer>> rows() {
    Set<Term> empty = new HashSet<>(Logic.conjuncts(model.exact().initial()));
    int[] depth = new int[labels.size()];
    Map<Integer, List<Integer>> layers = new TreeMap<>();
    for (int state = 0; state < depth.length; state++) {
      int to = state;
      boolean isFirst = !empty.contains(model.states().get(state).counter().is(0));
      depth[state] =
          isFirst
              ? 0
              : 1
                  + moves.keySet().stream()
                      .filter(move -> move.get(1) == to && move.get(0) < to)
                      .mapToInt(move -> depth[move.get(0)])
                      .min()
                      .orElse(0);
      layers.computeIfAbsent(depth[state], key -> new ArrayList<>()).add(state);
    }
    List<List<Integer>> rows = new ArrayList<>();
    for (List<Integer> layer : layers.values()) {
      for (int from = 0; from < layer.size(); from += MOST_IN_ROW) {
        rows.add(layer.subList(from, Math.min(layer.size(), from + MOST_IN_ROW)));
      }
    }
    return rows;
  }

  private Html box(Box at, List<String> lines) {
    return Html.element(
        "g",
        Html.element(
            Html.tag(
                "rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" rx=\"6\"",
                at.x() - width / 2, at.y() - height / 2, width, height)),
        Html.of(
            IntStream.range(0, lines.size())
                .mapToObj(
                    i ->
                        Html.element(
                            Html.tag(
                                "text x=\"%.1f\" y=\"%.1f\"",
                                at.x(), at.y() + 4 + LINE_HEIGHT * (i - (lines.size() - 1) / 2.0)),
                            lines.get(i)))));
  }

  /**
   * A move down leaves at the bottom, a move up at the top, and a move within a row arches over it
   * or under it.
   */
  private Html arrow(Box from, Box to, String transitions) {
    boolean isLevel = Math.abs(from.y() - to.y()) < 1;
    double leave = isLevel ? (to.x() > from.x() ? -1 : 1) : Math.signum(to.y() - from.y());
    double enter = isLevel ? leave : -leave;
    double lean = Math.max(-width / 3, Math.min(width / 3, (to.x() - from.x()) / 8));
    double startX = from.x() + lean + 6 * leave;
    double endX = to.x() - lean + 6 * leave;
    double startY = from.y() + leave * height / 2;
    double endY = to.y() + enter * height / 2;
    return Html.element(
        Html.tag(
            "path class=\"move\" d=\"M%.1f %.1fC%.1f %.1f %.1f %.1f %.1f %.1f\"",
            startX,
            startY,
            startX,
            startY + leave * GAP * 0.55,
            endX,
            endY + enter * GAP * 0.55,
            endX,
            endY),
        Html.element("title", transitions));
  }
}
