package dev.headcount.internal.lasso;

import dev.headcount.internal.replay.Visit;
import java.util.BitSet;
import java.util.List;

/** A state of a {@link StateGraph}, which stands for all that are symmetric to it. */
final class Vertex {
  /**
   * A step that changes the state.
   *
   * @param method its place among the specification's methods
   * @param taken the fairness condition that it meets, or -1
   * @param back for each process of the target, the one of the source that it is
   */
  record Edge(int method, int taken, Vertex target, Permutation back) {}

  /** A first state has the choices of the initializers. No state has a parent. */
  final Visit state;

  /** The place of each process in the order of the state's colours. */
  final Permutation ranks;

  final long largestNumber;

  /** The fairness conditions whose transitions are enabled. */
  final BitSet enabled = new BitSet(0);

  /** Those among them for which no step was found, but too many choices were left untried. */
  final BitSet presumed = new BitSet(0);

  List<Edge> edges = List.of();
  boolean isExpanded;

  Vertex(Visit state, Permutation ranks) {
    this.state = state;
    this.ranks = ranks;
    this.largestNumber = state.layout().largestNumber(state.state());
  }
}
