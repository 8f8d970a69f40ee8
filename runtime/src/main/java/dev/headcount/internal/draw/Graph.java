package dev.headcount.internal.draw;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A directed graph with labels. No edge leads from a node to itself. */
public record Graph(String title, List<Node> nodes, List<Edge> edges) {
  /** A box. One with no colour is plain. */
  public record Node(List<Line> lines, @Nullable Colour colour, boolean isStart) {}

  /**
   * An arrow between two nodes, by their positions.
   *
   * @param details what shows when it is pointed at
   */
  public record Edge(int from, int to, List<Line> label, boolean isDashed, String details) {}

  public Picture picture() {
    return new GraphDrawing(this).picture();
  }
}
