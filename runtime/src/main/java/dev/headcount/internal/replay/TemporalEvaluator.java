package dev.headcount.internal.replay;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Temporal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Evaluates formulas on the infinite run of a lasso. A value that does not fit a long is an {@link
 * ArithmeticException}.
 */
public final class TemporalEvaluator {
  private final TermEvaluator evaluator;

  /** The stem, and then the loop until the ghosts repeat as well. */
  private final List<Visit> positions;

  private final int lastTurn;

  /** The loop is that of a {@link Run} to the visit. */
  public TemporalEvaluator(TermEvaluator evaluator, Visit end, int loop) {
    this.evaluator = evaluator;
    positions = new ArrayList<>((loop == 0 ? end.stutter() : end).path());
    int period = Math.max(loop, 1);
    while (!Arrays.equals(ghostsBeforeEnd(0), ghostsBeforeEnd(period))) {
      for (int i = 0; i < period; i++) {
        int[] state = positions.get(positions.size() - period).state();
        Visit last = positions.get(positions.size() - 1);
        positions.add(new Visit(end.layout(), last, null, List.of(), state, false));
      }
    }
    positions.remove(positions.size() - 1);
    lastTurn = positions.size() - period;
  }

  private long[] ghostsBeforeEnd(int steps) {
    return evaluator.ghostsOf(positions.get(positions.size() - 1 - steps));
  }

  /** Whether a formula holds at the first state. */
  public boolean holds(Temporal formula) {
    return whereTrue(formula).get(0);
  }

  /**
   * The processes that make a formula true, as the members of its outermost {@link Temporal.Some}.
   */
  List<Integer> witnesses(Temporal formula) {
    SortedSet<Integer> found = new TreeSet<>();
    collectWitnesses(formula, 0, found);
    return List.copyOf(found);
  }

  private void collectWitnesses(Temporal formula, int position, SortedSet<Integer> found) {
    if (!whereTrue(formula).get(position)) {
      return;
    }
    if (formula instanceof Temporal.Some some) {
      for (int process : members(some.sort())) {
        if (whereTrue(some.body(), some.member(), process).get(position)) {
          found.add(process);
        }
      }
    } else if (formula instanceof Temporal.Eventually eventually) {
      whereTrue(eventually.body()).stream()
          .filter(later -> later >= Math.min(position, lastTurn))
          .findFirst()
          .ifPresent(later -> collectWitnesses(eventually.body(), later, found));
    } else if (formula instanceof Temporal.And || formula instanceof Temporal.Or) {
      formula.parts().forEach(part -> collectWitnesses(part, position, found));
    }
  }

  private int[] members(String sort) {
    return positions.get(0).layout().members(sort).toArray();
  }

  private BitSet whereTrue(Temporal body, Term member, int process) {
    evaluator.bind(member, process);
    return whereTrue(body);
  }

  private BitSet whereTrue(Temporal formula) {
    int size = positions.size();
    BitSet result = new BitSet();
    if (formula instanceof Temporal.Now now) {
      for (int i = 0; i < size; i++) {
        result.set(i, evaluator.load(positions.get(i)).holds(now.formula()));
      }
    } else if (formula instanceof Temporal.Eventually eventually) {
      int afterLast = whereTrue(eventually.body()).length();
      result.set(0, afterLast > lastTurn ? size : afterLast);
    } else if (formula instanceof Temporal.Always always) {
      int lastFalse = whereTrue(always.body()).previousClearBit(size - 1);
      result.set(lastFalse >= lastTurn ? size : lastFalse + 1, size);
    } else if (formula instanceof Temporal.Some some) {
      for (int process : members(some.sort())) {
        result.or(whereTrue(some.body(), some.member(), process));
      }
    } else if (formula instanceof Temporal.Every every) {
      result.set(0, size);
      for (int process : members(every.sort())) {
        result.and(whereTrue(every.body(), every.member(), process));
      }
    } else if (formula instanceof Temporal.And) {
      result.set(0, size);
      formula.parts().forEach(part -> result.and(whereTrue(part)));
    } else {
      formula.parts().forEach(part -> result.or(whereTrue(part)));
    }
    return result;
  }
}
