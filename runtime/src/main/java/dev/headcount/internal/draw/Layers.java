package dev.headcount.internal.draw;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Lays out a graph in layers, by Sugiyama's method. An edge has a cell of its own in each layer
 * that it crosses, and one of those holds its label, so no edge passes behind a node or another's
 * label.
 *
 * <p>Eclipse ELK does this better on large graphs, but these have at most a few dozen edges. Its
 * version 0.12.1 would put 14 jars (8.7 MB, with Guava and EMF, partly under the EPL) on each
 * user's class path, and takes 0.8 s of CPU to lay out three nodes in a fresh JVM, where a whole
 * small check takes 1.5 s.
 */
final class Layers {
  private static final int SWEEPS = 24;
  private static final int GAP = 18;

  /** How much more a long edge resists bending than leaving a node at a slant. */
  private static final int STIFFNESS = 8;

  /** What takes room in a layer: a node, the mark of a start, or a part of an edge. */
  static final class Cell {
    final int layer;
    final int height;
    final List<Cell> above = new ArrayList<>();
    final List<Cell> below = new ArrayList<>();
    int width;
    int order;
    boolean isNode;

    /** Of its middle. */
    double x;

    private Cell(int layer, int width, int height) {
      this.layer = layer;
      this.width = width;
      this.height = height;
    }
  }

  private final List<List<Cell>> layers = new ArrayList<>();

  /**
   * For each node, a rank such that no edge stays within one. An edge leads to a higher rank unless
   * it closes a cycle in a depth-first search from the starts.
   */
  static int[] ranks(Graph graph) {
    List<Integer> finished = new ArrayList<>();
    boolean[] isSeen = new boolean[graph.nodes().size()];
    for (boolean ofStarts : new boolean[] {true, false}) {
      for (int node = 0; node < isSeen.length; node++) {
        if (graph.nodes().get(node).isStart() == ofStarts) {
          search(graph, node, isSeen, finished);
        }
      }
    }
    Collections.reverse(finished);
    int[] ranks = new int[isSeen.length];
    for (int i = 0; i < ranks.length; i++) {
      int node = finished.get(i);
      for (Graph.Edge edge : graph.edges()) {
        int other = edge.from() == node ? edge.to() : edge.to() == node ? edge.from() : node;
        if (finished.indexOf(other) < i) {
          ranks[node] = Math.max(ranks[node], ranks[other] + 1);
        }
      }
    }
    return ranks;
  }

  private static void search(Graph graph, int node, boolean[] isSeen, List<Integer> finished) {
    if (!isSeen[node]) {
      isSeen[node] = true;
      for (Graph.Edge edge : graph.edges()) {
        if (edge.from() == node) {
          search(graph, edge.to(), isSeen, finished);
        }
      }
      finished.add(node);
    }
  }

  Cell add(int layer, int width, int height) {
    while (layers.size() <= layer) {
      layers.add(new ArrayList<>());
    }
    Cell cell = new Cell(layer, width, height);
    cell.order = layers.get(layer).size();
    layers.get(layer).add(cell);
    return cell;
  }

  /** Joins cells of two layers that follow each other. */
  static void join(Cell upper, Cell lower) {
    upper.below.add(lower);
    lower.above.add(upper);
  }

  /** Orders each layer for few crossings, and gives each cell its x, with nothing left of 0. */
  List<List<Cell>> arranged() {
    List<List<Cell>> best = layers.stream().map(List::copyOf).toList();
    int fewest = crossings();
    for (int sweep = 0; sweep < SWEEPS && fewest > 0; sweep++) {
      boolean isDown = sweep % 2 == 0;
      for (int i = 0; i < layers.size(); i++) {
        List<Cell> layer = layers.get(isDown ? i : layers.size() - 1 - i);
        sortByBarycentre(layer, isDown);
      }
      for (List<Cell> layer : layers) {
        transpose(layer, sweep % 4 >= 2);
      }
      if (crossings() < fewest) {
        fewest = crossings();
        best = layers.stream().map(List::copyOf).toList();
      }
    }
    place(best);
    return best;
  }

  private static void sortByBarycentre(List<Cell> layer, boolean byAbove) {
    for (Cell cell : layer) {
      List<Cell> neighbours = byAbove ? cell.above : cell.below;
      cell.x = neighbours.isEmpty() ? cell.order : 0;
      for (Cell neighbour : neighbours) {
        cell.x += (double) neighbour.order / neighbours.size();
      }
    }
    layer.sort(Comparator.comparingDouble(cell -> cell.x));
    number(layer);
  }

  /** Swaps neighbours where that saves crossings. Swapping on a tie leaves a local minimum. */
  private static void transpose(List<Cell> layer, boolean onTies) {
    for (int i = 0; i + 1 < layer.size(); i++) {
      int now = crossings(layer.get(i), layer.get(i + 1));
      int swapped = crossings(layer.get(i + 1), layer.get(i));
      if (swapped < now || (onTies && swapped == now && now > 0)) {
        Collections.swap(layer, i, i + 1);
      }
    }
    number(layer);
  }

  private static void number(List<Cell> layer) {
    for (int i = 0; i < layer.size(); i++) {
      layer.get(i).order = i;
    }
  }

  private int crossings() {
    int count = 0;
    for (List<Cell> layer : layers) {
      for (int right = 0; right < layer.size(); right++) {
        for (int left = 0; left < right; left++) {
          count += inversions(layer.get(left).below, layer.get(right).below);
        }
      }
    }
    return count;
  }

  private static int crossings(Cell left, Cell right) {
    return inversions(left.above, right.above) + inversions(left.below, right.below);
  }

  private static int inversions(List<Cell> ofLeft, List<Cell> ofRight) {
    int count = 0;
    for (Cell one : ofLeft) {
      for (Cell other : ofRight) {
        count += one.order > other.order ? 1 : 0;
      }
    }
    return count;
  }

  /** Moves each cell towards its neighbours, again and again. */
  private static void place(List<List<Cell>> layers) {
    for (List<Cell> layer : layers) {
      for (Cell cell : layer) {
        cell.x = 0;
      }
    }
    for (int sweep = 0; sweep < 8 * SWEEPS; sweep++) {
      for (int i = 0; i < layers.size(); i++) {
        place(layers.get(sweep % 2 == 0 ? i : layers.size() - 1 - i).toArray(new Cell[0]));
      }
    }
    List<Cell> cells = layers.stream().flatMap(List::stream).toList();
    for (int pass = 0; pass < 2; pass++) {
      cells.forEach(cell -> straighten(cell, layers));
    }
    double left = cells.stream().mapToDouble(cell -> cell.x - cell.width / 2.0).min().orElse(0);
    cells.forEach(cell -> cell.x -= left);
  }

  private static void place(Cell[] layer) {
    double[] wanted = new double[layer.length];
    double[] weights = new double[layer.length];
    double[] distances = new double[layer.length];
    for (int i = 0; i < layer.length; i++) {
      Cell cell = layer[i];
      weights[i] = 0.01;
      wanted[i] = weights[i] * cell.x;
      for (List<Cell> neighbours : List.of(cell.above, cell.below)) {
        for (Cell neighbour : neighbours) {
          int weight = cell.isNode || neighbour.isNode ? 1 : STIFFNESS;
          wanted[i] += weight * neighbour.x;
          weights[i] += weight;
        }
      }
      wanted[i] /= weights[i];
      distances[i] = i == 0 ? 0 : distance(layer[i - 1], cell);
    }
    double[] places = apart(wanted, weights, distances);
    for (int i = 0; i < layer.length; i++) {
      layer[i].x = places[i];
    }
  }

  private static double distance(Cell left, Cell right) {
    return GAP + (left.width + right.width) / 2.0;
  }

  /** If a cell is the first of a long edge, puts as many as have room under each other. */
  private static void straighten(Cell first, List<List<Cell>> layers) {
    if (first.isNode || first.above.isEmpty() || !first.above.get(0).isNode) {
      return;
    }
    Cell next = first;
    while (!next.isNode) {
      List<Cell> run = new ArrayList<>();
      double least = Double.NEGATIVE_INFINITY;
      double most = Double.POSITIVE_INFINITY;
      for (; !next.isNode; next = next.below.get(0)) {
        List<Cell> layer = layers.get(next.layer);
        int i = layer.indexOf(next);
        double from =
            i == 0 ? least : Math.max(least, layer.get(i - 1).x + distance(layer.get(i - 1), next));
        double to =
            i == layer.size() - 1
                ? most
                : Math.min(most, layer.get(i + 1).x - distance(next, layer.get(i + 1)));
        if (from > to + 1 && !run.isEmpty()) {
          break;
        }
        least = from;
        most = to;
        run.add(next);
      }
      double x =
          Math.max(
              least,
              Math.min(most, run.stream().mapToDouble(cell -> cell.x).average().orElseThrow()));
      run.forEach(cell -> cell.x = x);
    }
  }

  /**
   * The places nearest to the wanted ones, in weighted least squares, that each keep a distance
   * from the one before. This is isotonic regression, by pooling adjacent violators.
   */
  static double[] apart(double[] wanted, double[] weights, double[] distances) {
    double[] places = new double[wanted.length];
    double[] means = new double[wanted.length];
    double[] masses = new double[wanted.length];
    int[] ends = new int[wanted.length];
    int pools = 0;
    for (int i = 0; i < wanted.length; i++) {
      places[i] = i == 0 ? 0 : places[i - 1] + distances[i];
      double mean = wanted[i] - places[i];
      double mass = weights[i];
      while (pools > 0 && means[pools - 1] > mean) {
        pools--;
        mean = (mean * mass + means[pools] * masses[pools]) / (mass + masses[pools]);
        mass += masses[pools];
      }
      means[pools] = mean;
      masses[pools] = mass;
      ends[pools++] = i + 1;
    }
    for (int pool = 0, i = 0; pool < pools; pool++) {
      for (; i < ends[pool]; i++) {
        places[i] += means[pool];
      }
    }
    return places;
  }
}
