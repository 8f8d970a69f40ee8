package dev.headcount.internal.lasso;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A state of a {@link Product}. Its processes are numbered as its vertex's are. */
final class Node {
  /** An edge of the source's vertex, or with none, a repetition of its state. */
  record Arc(Node from, Vertex.@Nullable Edge edge, Node to) {
    /** The condition that it grants, in the source's numbers, or -1. */
    int granted() {
      return edge == null ? -1 : edge.taken();
    }

    /** What a numbering of the source's processes becomes at the target. */
    Permutation carry(Permutation frame) {
      return edge == null ? frame : edge.back().then(frame);
    }
  }

  final int number;
  final Vertex vertex;
  final long[] ghosts;

  /** What is left to satisfy after this state. */
  final BitSet obligations;

  /** None until it is expanded, so no cycle passes a node whose requests are not known. */
  List<Arc> arcs = List.of();

  boolean isExpanded;

  Node(int number, Vertex vertex, long[] ghosts, BitSet obligations) {
    this.number = number;
    this.vertex = vertex;
    this.ghosts = ghosts;
    this.obligations = obligations;
  }

  /** The enabled fair transitions, and the obligations. */
  BitSet requested() {
    BitSet requested = (BitSet) obligations.clone();
    requested.or(vertex.enabled);
    return requested;
  }
}
