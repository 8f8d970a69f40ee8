package dev.headcount.internal.replay;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The infinite run of a lasso, from its first state.
 *
 * <p>An expression in which history operators nest d deep repeats its values once the loop has been
 * taken d times (Laroussinie, Markey and Schnoebelen, LICS 2002). So one more turn stands for all
 * later ones. The depth shows only as the method runs: if {@link #turnsNeeded} is then more than
 * was given, the result means nothing.
 *
 * <p>Each lambda is evaluated once at each step.
 */
final class LassoTimeline extends Timeline {
  private record Past(Object value, int depth) {}

  /** A condition's values from some step to the end of the last turn. */
  private static final class Suffix {
    final BitSet trues = new BitSet();
    final BitSet falses = new BitSet();
    int from;
    int depth;
  }

  private final int stem;
  private final int period;
  private final int lastTurn;
  private final Closures closures;
  private final Map<List<Object>, Past> pasts = new HashMap<>();
  private final Map<Object, Suffix> suffixes = new HashMap<>();

  /** How deep history operators have nested in the innermost lambda that is running. */
  private int depth;

  /** The loop is that of a {@link Run}, and is taken so many times before the last turn. */
  LassoTimeline(List<int[]> states, int loop, int turns, Closures closures, Consumer<int[]> enter) {
    super(states, 0, enter);
    this.stem = states.size() - 1 - loop;
    this.period = Math.max(loop, 1);
    this.lastTurn = stem + turns * period;
    this.closures = closures;
  }

  int turnsNeeded() {
    return depth;
  }

  @Override
  int[] stateAt(int step) {
    return super.stateAt(step < stem ? step : stem + (step - stem) % period);
  }

  @Override
  int now() {
    depth = Math.max(depth, 1);
    return super.now();
  }

  @Override
  @SuppressWarnings("unchecked") // The key has the lambda's class in it.
  <T> T at(int step, Supplier<T> expression) {
    List<Object> key = List.of(closures.key(expression), step);
    Past past = pasts.get(key);
    int outer = depth;
    depth = past == null ? 0 : past.depth();
    try {
      if (past == null) {
        T value = visit(step, expression);
        past = new Past(value, depth);
        pasts.put(key, past);
      }
      return (T) past.value();
    } finally {
      depth = Math.max(outer, depth + 1);
    }
  }

  @Override
  boolean isEver(boolean value, BooleanSupplier condition) {
    Suffix suffix = suffixes.computeIfAbsent(closures.key(condition), key -> empty());
    int first = Math.min(super.now(), lastTurn);
    int outer = depth;
    depth = suffix.depth;
    try {
      for (int step = first; step < suffix.from; step++) {
        (visit(step, condition::getAsBoolean) ? suffix.trues : suffix.falses).set(step);
      }
      suffix.from = Math.min(suffix.from, first);
      suffix.depth = depth;
      return (value ? suffix.trues : suffix.falses).length() > first;
    } finally {
      depth = Math.max(outer, depth);
    }
  }

  private Suffix empty() {
    Suffix suffix = new Suffix();
    suffix.from = lastTurn + period;
    return suffix;
  }
}
