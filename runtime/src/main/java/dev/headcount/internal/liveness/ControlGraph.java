package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.certify.Motion;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The steps of a tail between the values of some keys. It is never built whole: as in the
 * forward-backward search for strongly connected parts, a solver closes a set of nodes under the
 * steps.
 */
final class ControlGraph {
  private static final int MOST_NODES = 150;

  private final Probe probe;
  private final Tail tail;
  private final List<Term> keys;

  ControlGraph(Probe probe, Tail tail, List<Term> keys) {
    this.probe = probe;
    this.tail = tail;
    this.keys = keys;
    // A model has values only for what the solver knew when it was found.
    keys.forEach(
        key -> {
          probe.motion.before(key);
          probe.motion.after(key);
        });
  }

  /** A test that no step makes false, and that some of the tail's states pass and some fail. */
  Optional<Term> stableTest() {
    Motion motion = probe.motion;
    if (!probe.has(tail, probe.moves)) {
      return Optional.empty();
    }
    Term pivot = probe.observe(keys, motion::before);
    return closure(pivot, motion::before, motion::after)
        .filter(forward -> probe.allows(tail, not(forward)))
        .or(
            () ->
                closure(pivot, motion::after, motion::before)
                    .map(Logic::not)
                    .filter(rest -> probe.allows(tail, rest)));
  }

  /**
   * The nodes that steps connect with one, from one of their ends to the other, unless they are too
   * many.
   */
  private Optional<Term> closure(Term node, UnaryOperator<Term> from, UnaryOperator<Term> to) {
    List<Term> nodes = new ArrayList<>(List.of(node));
    while (probe.has(
        tail, or(nodes.stream().map(from).toList()), not(or(nodes.stream().map(to).toList())))) {
      if (nodes.size() == MOST_NODES) {
        return Optional.empty();
      }
      nodes.add(probe.observe(keys, to));
    }
    return Optional.of(or(nodes));
  }

  /** The nodes in which the steps start that satisfy a formula: all, or one more than a number. */
  List<Term> sources(Term formula, int most) {
    List<Term> nodes = new ArrayList<>();
    while (nodes.size() <= most
        && probe.has(tail, formula, not(or(nodes.stream().map(probe.motion::before).toList())))) {
      nodes.add(probe.observe(keys, probe.motion::before));
    }
    return nodes;
  }
}
