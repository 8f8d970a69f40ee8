package dev.headcount.internal.lasso;

import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.replay.Windows;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The explored parts of one model's instances, which its properties share. They are of bytecode
 * that cannot overflow, but for {@link #asCompiled}. Safe for many threads.
 */
public final class StateGraphs {
  /** What is kept here, and what one search may hold. The two are mostly the same graphs. */
  static final long MOST_BYTES = Math.min(192L << 20, Runtime.getRuntime().maxMemory() / 6);

  private record Key(Dimensions dimensions, int level) {}

  private final Bytecode compiled;
  private final Bytecode code;
  private final Windows windows;
  private final Map<Key, StateGraph> kept = new LinkedHashMap<>(16, 0.75f, true);

  /** It does no work until it is asked. */
  public StateGraphs(Bytecode code) {
    this(code, code.withoutOverflow(), new Windows(code.spec()));
  }

  private StateGraphs(Bytecode compiled, Bytecode code, Windows windows) {
    this.compiled = compiled;
    this.code = code;
    this.windows = windows;
  }

  /**
   * Graphs of the classes as they were compiled, whose numbers may overflow. They spare the copy.
   */
  public static StateGraphs asCompiled(Bytecode code) {
    return new StateGraphs(code, code, new Windows(code.spec()));
  }

  /** With the same classes, and nothing explored. */
  StateGraphs fresh() {
    return new StateGraphs(compiled, code, windows);
  }

  RelationalSpec spec() {
    return code.spec();
  }

  /** The classes that a run is replayed on. */
  Bytecode compiled() {
    return compiled;
  }

  /** The level is that of the {@link Windows}. */
  synchronized StateGraph of(Dimensions dimensions, int level) {
    trim();
    return kept.computeIfAbsent(new Key(dimensions, level), key -> unshared(dimensions, level));
  }

  StateGraph unshared(Dimensions dimensions, int level) {
    return new StateGraph(meter -> new Explorer(code, dimensions, windows.at(level, 0), meter));
  }

  /** Forgets the graphs that were asked for longest ago, if they are too large together. */
  synchronized void trim() {
    long bytes = kept.values().stream().mapToLong(StateGraph::bytes).sum();
    for (Iterator<StateGraph> all = kept.values().iterator();
        bytes > MOST_BYTES && all.hasNext(); ) {
      bytes -= all.next().bytes();
      all.remove();
    }
  }
}
