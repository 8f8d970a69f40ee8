package dev.headcount.internal.prove.views;

import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.certify.ExcludedViews;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.logic.Term.Op;
import dev.headcount.internal.system.Instance;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The views of the shared state and of processes of given roles that have been seen. It guesses
 * that what it has never seen never occurs.
 */
final class ViewTable {
  private final List<String> roles;
  private final List<Term> features;
  private final BitSet[][] rowsWith;
  private final Set<String> rows = new HashSet<>();

  /**
   * A table of finite terms on the shared state and on the processes bound at levels 0, 1 and so
   * on.
   */
  ViewTable(List<String> roles, List<Term> features) {
    this.roles = roles;
    this.features = features;
    this.rowsWith =
        features.stream()
            .map(
                feature ->
                    Stream.generate(BitSet::new).limit(feature.max() + 1).toArray(BitSet[]::new))
            .toArray(BitSet[][]::new);
  }

  List<String> roles() {
    return roles;
  }

  /** The features as terms on the variables of these processes. */
  List<Term> featuresOf(List<Instance.Slot> tuple) {
    return features.stream()
        .map(
            feature ->
                feature.op() == Op.FIELD
                    ? requireNonNull(tuple.get((int) feature.value()).fields().get(feature.field()))
                    : feature)
        .toList();
  }

  /** Notes a view, given as one character for each feature's value. */
  void add(String row) {
    if (rows.add(row)) {
      for (int i = 0; i < row.length(); i++) {
        rowsWith[i][row.charAt(i)].set(rows.size() - 1);
      }
    }
  }

  boolean hasSeen(String row) {
    return rows.contains(row);
  }

  /** A generalisation of the view to so many features that has not been seen either. */
  Optional<ExcludedViews.View> unseenPart(String row, int size) {
    BitSet all = new BitSet();
    all.set(0, rows.size());
    List<Integer> picked = new ArrayList<>();
    return pick(row, size, 0, all, picked) ? Optional.of(widen(row, picked)) : Optional.empty();
  }

  private boolean pick(String row, int size, int from, BitSet matching, List<Integer> picked) {
    if (size == 0) {
      return matching.isEmpty();
    }
    for (int i = from; i < row.length(); i++) {
      BitSet column = rowsWith[i][row.charAt(i)];
      picked.add(i);
      if (size == 1
          ? !matching.intersects(column)
          : pick(row, size - 1, i + 1, both(matching, column), picked)) {
        return true;
      }
      picked.remove(picked.size() - 1);
    }
    return false;
  }

  /** An unseen view, less each feature that it can do without. */
  ExcludedViews.View trimmed(String row) {
    List<Integer> picked = new ArrayList<>(IntStream.range(0, row.length()).boxed().toList());
    for (Integer feature : List.copyOf(picked)) {
      if (matching(picked, feature, i -> rowsWith[i][row.charAt(i)]).isEmpty()) {
        picked.remove(feature);
      }
    }
    return widen(row, picked);
  }

  /** Lets each picked feature take all the values with which the view stays unseen. */
  private ExcludedViews.View widen(String row, List<Integer> picked) {
    Map<Integer, BitSet> allowed = new HashMap<>();
    List<Term> conjuncts = new ArrayList<>();
    for (int feature : picked) {
      BitSet others =
          matching(picked, feature, i -> allowed.getOrDefault(i, rowsWith[i][row.charAt(i)]));
      BitSet union = new BitSet();
      for (int value = 0; value < rowsWith[feature].length; value++) {
        if (others.intersects(rowsWith[feature][value])) {
          conjuncts.add(not(features.get(feature).is(value)));
        } else {
          union.or(rowsWith[feature][value]);
        }
      }
      allowed.put(feature, union);
    }
    return new ExcludedViews.View(roles, and(conjuncts));
  }

  private BitSet matching(List<Integer> picked, int except, IntFunction<BitSet> column) {
    BitSet matching = new BitSet();
    matching.set(0, rows.size());
    picked.stream()
        .filter(feature -> feature != except)
        .forEach(feature -> matching.and(column.apply(feature)));
    return matching;
  }

  private static BitSet both(BitSet left, BitSet right) {
    BitSet both = (BitSet) left.clone();
    both.and(right);
    return both;
  }
}
