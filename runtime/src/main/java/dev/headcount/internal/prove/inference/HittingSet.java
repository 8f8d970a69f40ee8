package dev.headcount.internal.prove.inference;

import dev.headcount.internal.solver.Budget;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cheapest atoms on which one valuation differs from each of some others, by branch and
 * bound. A set of atoms is an array of bits.
 */
final class HittingSet {
  private final int[] costs;
  private final int words;
  private final Budget budget;
  private final long[] @Nullable [] affordable;
  private final Deque<Integer> chosen = new ArrayDeque<>();
  private int limit;
  private int @Nullable [] best;

  /** It is never asked for more than the most cost. */
  HittingSet(int[] costs, int mostCost, Budget budget) {
    this.costs = costs;
    this.words = (costs.length + Long.SIZE - 1) / Long.SIZE;
    this.budget = budget;
    this.affordable = new long[mostCost + 1][];
  }

  /** The cheapest atoms, within a cost, of which each difference has one. */
  Optional<int[]> cheapest(List<long[]> differences, int mostCost) {
    limit = mostCost;
    best = null;
    search(differences.toArray(long[][]::new), differences.size(), affordable(mostCost).clone(), 0);
    return Optional.ofNullable(best);
  }

  private long[] affordable(int cost) {
    long[] mask = affordable[cost];
    if (mask == null) {
      mask = new long[words];
      for (int atom = 0; atom < costs.length; atom++) {
        mask[atom / Long.SIZE] |= costs[atom] <= cost ? 1L << atom : 0;
      }
      affordable[cost] = mask;
    }
    return mask;
  }

  private void search(long[][] open, int count, long[] allowed, int spent) {
    if (count == 0) {
      best = chosen.stream().mapToInt(Integer::intValue).toArray();
      limit = spent - 1;
      return;
    }
    finishWithOne(open, count, allowed, spent);
    if (limit - spent < 2 * Atom.PLAIN) {
      return;
    }
    budget.check();
    long[] branches = narrowest(open, count, both(allowed, affordable(limit - spent - Atom.PLAIN)));
    long[][] rest = new long[count][];
    for (int atom : BitSet.valueOf(branches).stream().toArray()) {
      int word = atom / Long.SIZE;
      allowed[word] &= ~(1L << atom);
      if (spent + costs[atom] + Atom.PLAIN <= limit) {
        int left = 0;
        for (int i = 0; i < count; i++) {
          if ((open[i][word] & 1L << atom) == 0) {
            rest[left++] = open[i];
          }
        }
        chosen.push(atom);
        search(rest, left, allowed.clone(), spent + costs[atom]);
        chosen.pop();
      }
    }
  }

  private void finishWithOne(long[][] open, int count, long[] allowed, int spent) {
    for (int word = 0; word < words && spent < limit; word++) {
      long common = allowed[word] & affordable(limit - spent)[word];
      for (int i = 0; i < count && common != 0; i++) {
        common &= open[i][word];
      }
      for (; common != 0; common &= common - 1) {
        int atom = word * Long.SIZE + Long.numberOfTrailingZeros(common);
        if (spent + costs[atom] <= limit) {
          chosen.push(atom);
          search(open, 0, allowed, spent + costs[atom]);
          chosen.pop();
        }
      }
    }
  }

  /** The usable atoms of the difference that has the fewest. */
  private long[] narrowest(long[][] open, int count, long[] usable) {
    int narrowest = 0;
    int least = Integer.MAX_VALUE;
    for (int i = 0; i < count && least > 0; i++) {
      int size = 0;
      for (int word = 0; word < words && size < least; word++) {
        size += Long.bitCount(open[i][word] & usable[word]);
      }
      if (size < least) {
        least = size;
        narrowest = i;
      }
    }
    return both(open[narrowest], usable);
  }

  private long[] both(long[] one, long[] other) {
    long[] common = new long[words];
    for (int word = 0; word < words; word++) {
      common[word] = one[word] & other[word];
    }
    return common;
  }
}
