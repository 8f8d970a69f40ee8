package dev.headcount.internal.diagram;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.headcount.internal.draw.Graph;
import dev.headcount.internal.draw.Html;
import dev.headcount.internal.draw.Line;
import dev.headcount.internal.draw.Picture;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.statechart.Facet;
import dev.headcount.internal.statechart.Statechart;
import dev.headcount.internal.statechart.Statechart.Move;
import dev.headcount.internal.statechart.Statecharts;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model's statecharts as figures, with each move's transition and guard on its arrow. */
public final class StateDiagrams {
  private static final int MOST_ARROWS = 24;
  private static final int WIDEST_PICTURE = 1200;

  private final RelationalSpec spec;
  private final Statecharts statecharts;
  private final StateColours colours;
  private final Function<Term, String> printer;

  public StateDiagrams(
      RelationalSpec spec,
      Statecharts statecharts,
      StateColours colours,
      Function<Term, String> printer) {
    this.statecharts = statecharts;
    this.colours = colours;
    this.printer = printer;
    this.spec = spec;
  }

  /** Nothing, if no field with a few values ever changes. */
  public Html html() {
    List<Statechart> charts =
        statecharts.charts().stream().filter(chart -> chart.arrows() > 0).toList();
    return Html.all(
        charts.isEmpty()
            ? Html.NONE
            : Html.all(
                Html.element(
                    "p",
                    "A dot marks a first state. An arrow is a transition, with its guard in"
                        + " brackets: point at it for what … leaves out. A dashed arrow is another"
                        + " process's step, and ↻ a step that keeps the state. The arrows follow"
                        + " the code, so some may never be taken."),
                Html.element("div class=\"figures\"", Html.of(charts.stream().map(this::figure)))),
        statecharts.omitted().isEmpty()
            ? Html.NONE
            : Html.element(
                "p",
                "Too large to draw: ",
                statecharts.omitted().stream()
                    .map(chart -> chart.facets().get(0).field().name())
                    .collect(joining(", ")),
                "."));
  }

  /** With guards if the page has room for them, else without, and else as a table. */
  private Html figure(Statechart chart) {
    Sort sort = chart.sort();
    String title =
        (sort == null ? "shared" : sort.name())
            + ": "
            + chart.facets().stream().map(facet -> facet.field().name()).collect(joining(", "));
    Map<List<Integer>, List<Move>> arrows =
        chart.moves().stream()
            .filter(move -> !move.stays())
            .collect(
                groupingBy(move -> List.of(move.from(), move.to()), LinkedHashMap::new, toList()));
    Html content =
        Stream.of(true, false)
            .filter(withGuards -> arrows.size() <= MOST_ARROWS)
            .map(withGuards -> new MoveLabels(spec, chart, printer, withGuards))
            .map(
                labels ->
                    new Graph(
                            title,
                            IntStream.range(0, chart.states().size())
                                .mapToObj(state -> node(chart, state, labels))
                                .toList(),
                            arrows.values().stream().map(labels::edge).toList())
                        .picture())
            .filter(picture -> picture.width() <= WIDEST_PICTURE)
            .findFirst()
            .map(Picture::inline)
            .orElseGet(() -> table(chart, arrows.values()));
    return Html.element("figure", Html.element("figcaption", title), content);
  }

  private Html table(Statechart chart, Collection<List<Move>> arrows) {
    MoveLabels labels = new MoveLabels(spec, chart, printer, false);
    IntFunction<Html> name =
        state ->
            Html.element(
                "span",
                Html.element("i style=\"background:" + colours.of(chart, state).code() + "\""),
                String.join(", ", names(chart, state)));
    Stream<List<Object>> starts =
        IntStream.range(0, chart.starts()).mapToObj(state -> List.of("●", name.apply(state), ""));
    Stream<List<Object>> moves =
        arrows.stream()
            .map(
                arrow ->
                    List.of(
                        name.apply(arrow.get(0).from()),
                        name.apply(arrow.get(0).to()),
                        arrow.stream().map(labels::name).distinct().collect(joining(", "))));
    return Html.table(List.of("From", "To", "By"), Stream.concat(starts, moves));
  }

  private static List<String> names(Statechart chart, int state) {
    Facet first = chart.facets().get(0);
    return chart.facets().size() == 1 && !(first.field().type() instanceof Type.Bool)
        ? List.of(first.values().get(chart.states().get(state).get(0)))
        : chart.assignments(state);
  }

  private Graph.Node node(Statechart chart, int state, MoveLabels labels) {
    return new Graph.Node(
        Stream.concat(names(chart, state).stream().map(Line::bold), labels.stays(state).stream())
            .toList(),
        colours.of(chart, state),
        state < chart.starts());
  }
}
