package dev.headcount.internal.draw;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GraphTest {
  private static Graph random(int seed) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(7);
    List<Graph.Node> nodes = new ArrayList<>();
    List<Graph.Edge> edges = new ArrayList<>();
    for (int from = 0; from < size; from++) {
      nodes.add(
          new Graph.Node(lines(random), Colour.number(from), from == 0 || random.nextInt(5) == 0));
      for (int to = 0; to < size; to++) {
        if (to != from && random.nextInt(size) < 2) {
          edges.add(new Graph.Edge(from, to, lines(random), false, ""));
        }
      }
    }
    return new Graph("graph " + seed, nodes, edges);
  }

  private static List<Line> lines(Random random) {
    return Collections.nCopies(
        1 + random.nextInt(3), Line.plain("m".repeat(2 + random.nextInt(24))));
  }

  @Test
  void noEdgePassesBehindANodeOrALabel() {
    for (int seed = 0; seed < 40; seed++) {
      Drawn drawn = new Drawn(random(seed).picture());
      drawn.assertLegible();
      List<Line2D> segments = drawn.segments();
      assertThat(segments).isNotEmpty();
      for (Rectangle2D taken :
          Stream.concat(drawn.boxes().stream(), drawn.textBounds().stream()).toList()) {
        assertWithMessage("seed %s", seed)
            .that(segments.stream().anyMatch(Drawn.shrunk(taken)::intersectsLine))
            .isFalse();
      }
    }
  }

  @Test
  void aGraphIsAlwaysDrawnAlike() {
    assertThat(random(7).picture()).isEqualTo(random(7).picture());
  }

  @Test
  void textNeverBecomesMarkup() {
    String text = "</text><script>\"&";
    Graph.Node node = new Graph.Node(List.of(Line.plain(text)), null, true);
    Graph graph =
        new Graph(
            text, List.of(node, node), List.of(new Graph.Edge(0, 1, node.lines(), true, text)));
    assertThat(new Drawn(graph.picture()).texts()).containsExactly(text, text, text);
  }
}
