package dev.headcount.internal.draw;

import dev.headcount.internal.draw.Layers.Cell;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Draws a graph from the top down. Nodes stand in the odd layers, and labels in the even ones. An
 * edge runs straight through a layer, and bends only between two.
 */
final class GraphDrawing {
  private static final int MARGIN = 8;
  private static final int DOT = 10;
  private static final int BETWEEN_PORTS = 14;

  /** The part of an edge that is no label keeps this far from its neighbours. */
  private static final int THREAD = 2;

  private final Graph graph;
  private final List<Cell> nodes = new ArrayList<>();
  private final List<Cell> starts = new ArrayList<>();

  /** For each edge its cells from the top down, with both nodes. */
  private final List<List<Cell>> routes = new ArrayList<>();

  private final List<List<Cell>> layers;
  private final int[] tops;
  private final int[] bottoms;
  private final Canvas canvas = new Canvas();

  GraphDrawing(Graph graph) {
    this.graph = graph;
    Layers cells = new Layers();
    int[] ranks = Layers.ranks(graph);
    for (Graph.Node node : graph.nodes()) {
      Cell cell =
          cells.add(
              2 * ranks[nodes.size()] + 1,
              Line.width(node.lines()) + 4 * Canvas.SIDE,
              node.lines().size() * Line.HEIGHT + 3 * Canvas.TOP);
      cell.isNode = true;
      nodes.add(cell);
      if (node.isStart()) {
        Cell start = cells.add(cell.layer - 1, DOT, DOT);
        Layers.join(start, cell);
        starts.add(start);
      }
    }
    graph.edges().forEach(edge -> routes.add(route(edge, cells)));
    for (Cell node : nodes) {
      int ports = Math.max(node.above.size(), node.below.size());
      node.width = Math.max(node.width, (ports + 1) * BETWEEN_PORTS);
    }
    this.layers = cells.arranged();
    this.tops = new int[layers.size()];
    this.bottoms = new int[layers.size()];
    for (int i = 0; i < layers.size(); i++) {
      tops[i] =
          i == 0 || (i == 1 && starts.isEmpty())
              ? MARGIN
              : bottoms[i - 1] + gapAbove(layers.get(i));
      bottoms[i] = tops[i] + layers.get(i).stream().mapToInt(cell -> cell.height).max().orElse(0);
    }
  }

  private List<Cell> route(Graph.Edge edge, Layers cells) {
    Cell upper = nodes.get(isDown(edge) ? edge.from() : edge.to());
    Cell lower = nodes.get(isDown(edge) ? edge.to() : edge.from());
    int labelled = (upper.layer + lower.layer + 1) / 4 * 2;
    List<Cell> route = new ArrayList<>(List.of(upper));
    for (int layer = upper.layer + 1; layer <= lower.layer; layer++) {
      Cell cell =
          layer == lower.layer
              ? lower
              : layer == labelled
                  ? cells.add(layer, Line.width(edge.label()), edge.label().size() * Line.HEIGHT)
                  : cells.add(layer, THREAD, 0);
      Layers.join(route.get(route.size() - 1), cell);
      route.add(cell);
    }
    return route;
  }

  private boolean isDown(Graph.Edge edge) {
    return nodes.get(edge.from()).layer < nodes.get(edge.to()).layer;
  }

  /** Edges that go far to the side need more room to be told apart. */
  private static int gapAbove(List<Cell> layer) {
    double farthest = 0;
    for (Cell cell : layer) {
      for (Cell above : cell.above) {
        farthest = Math.max(farthest, Math.abs(cell.x - above.x));
      }
    }
    return (int) Math.min(80, 24 + farthest / 6);
  }

  Picture picture() {
    for (Cell start : starts) {
      arrow(List.of(start, start.below.get(0)), true, false);
      canvas.dot(place(start).middle(), place(start).top() + DOT / 2, DOT / 2);
    }
    for (int i = 0; i < routes.size(); i++) {
      Graph.Edge edge = graph.edges().get(i);
      List<Cell> route = routes.get(i);
      canvas.explained(
          edge.details(),
          () -> {
            arrow(route, isDown(edge), edge.isDashed());
            for (Cell cell : route.subList(1, route.size() - 1)) {
              if (cell.height > 0) {
                canvas.centred(edge.label(), place(cell).middle(), place(cell).top());
              }
            }
          });
    }
    for (int i = 0; i < nodes.size(); i++) {
      Graph.Node node = graph.nodes().get(i);
      Rectangle place = place(nodes.get(i));
      canvas.box(place, node.colour());
      canvas.centred(node.lines(), place.middle(), place.top() + 3 * Canvas.TOP / 2);
    }
    int right =
        layers.stream().flatMap(List::stream).mapToInt(cell -> place(cell).right()).max().orElse(0);
    return new Picture(
        right + MARGIN, bottoms[bottoms.length - 1] + MARGIN, graph.title(), canvas.marks());
  }

  private Rectangle place(Cell cell) {
    int top = (tops[cell.layer] + bottoms[cell.layer] - cell.height) / 2;
    return Rectangle.around(MARGIN + (int) Math.round(cell.x), top, cell.width, cell.height);
  }

  private void arrow(List<Cell> route, boolean isDown, boolean isDashed) {
    StringBuilder outline = new StringBuilder();
    for (int i = 0; i + 1 < route.size(); i++) {
      Cell upper = route.get(i);
      Cell lower = route.get(i + 1);
      int from = port(upper, upper.below, lower);
      int to = port(lower, lower.above, upper);
      // A line is straight where it may have an arrowhead.
      int begin = bottoms[upper.layer] + (upper.isNode ? 8 : 0);
      int end = tops[lower.layer] - (lower.isNode ? 8 : 0);
      int middle = (begin + end) / 2;
      outline.append('M').append(from).append(' ').append(place(upper).bottom());
      outline.append('V').append(begin).append('C');
      for (int number : new int[] {from, middle, to, middle, to}) {
        outline.append(number).append(' ');
      }
      outline.append(end).append('V').append(place(lower).top());
      if (isDown && i + 2 == route.size()) {
        canvas.arrowhead(to, place(lower).top(), 0, 1, Ink.LINE);
      } else if (!isDown && i == 0) {
        canvas.arrowhead(from, place(upper).bottom(), 0, -1, Ink.LINE);
      }
    }
    canvas.stroke(outline, Ink.LINE, isDashed);
  }

  /** Where the edge to one of a cell's neighbours on one side meets it. */
  private int port(Cell cell, List<Cell> side, Cell neighbour) {
    Rectangle place = place(cell);
    if (!cell.isNode) {
      return place.middle();
    }
    List<Cell> sorted = side.stream().sorted(Comparator.comparingDouble(other -> other.x)).toList();
    double[] wanted = new double[sorted.size()];
    double[] weights = new double[sorted.size()];
    double[] distances = new double[sorted.size()];
    for (int i = 0; i < wanted.length; i++) {
      int first = place.left() + (i + 1) * BETWEEN_PORTS;
      int last = place.right() - (wanted.length - i) * BETWEEN_PORTS;
      wanted[i] = Math.max(first, Math.min(last, place(sorted.get(i)).middle()));
      weights[i] = 1;
      distances[i] = BETWEEN_PORTS;
    }
    return (int) Math.round(Layers.apart(wanted, weights, distances)[sorted.indexOf(neighbour)]);
  }
}
