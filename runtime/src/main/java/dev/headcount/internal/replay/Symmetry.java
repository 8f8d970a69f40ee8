package dev.headcount.internal.replay;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Gives states that differ only in the numbers of a group's members the same 64-bit fingerprint.
 *
 * <p>A state is a set of facts, each about some processes. Colour refinement tells the processes
 * apart by the facts that they are in, and where it cannot, one is singled out. The fingerprint is
 * the hash of the facts with each process's own colour in its place. So states with one fingerprint
 * are symmetric, but for a collision of hashes. Symmetric states nearly always have one.
 */
public final class Symmetry {
  private final Layout layout;
  private final boolean isReduced;
  private final GhostLayout ghostLayout;
  private final long[] sorts;
  private long[] colours;
  private long[] refined;

  /** The processes in the fact that is being hashed. */
  private int[] mentioned = new int[8];

  private int mentions;
  private long total;
  private boolean relatesProcesses;

  /** Unless it is reduced, every process has a colour of its own from the start. */
  public Symmetry(Layout layout, boolean isReduced) {
    this.layout = layout;
    this.isReduced = isReduced;
    this.ghostLayout = layout.ghosts();
    this.sorts = new long[layout.processes()];
    Arrays.setAll(
        sorts, p -> mix(1, isReduced ? layout.spec().sorts().indexOf(layout.sortOf(p)) : p));
    this.colours = new long[sorts.length];
    this.refined = new long[sorts.length];
  }

  static long mix(long hash, long part) {
    long mixed = (hash + 0x632BE59BD9B4E019L) * 0x9E3779B97F4A7C15L;
    mixed = ((mixed ^ (mixed >>> 32)) + part) * 0xD6E8FEB86659FD93L;
    return mixed ^ (mixed >>> 29);
  }

  /**
   * The processes of the last {@link #fingerprint}, by colour. Matching them up place by place maps
   * one state with that fingerprint onto another.
   */
  public int[] order() {
    int[] order = new int[colours.length];
    for (int p = 0; p < order.length; p++) {
      int place = p;
      for (; place > 0 && colours[order[place - 1]] > colours[p]; place--) {
        order[place] = order[place - 1];
      }
      order[place] = p;
    }
    return order;
  }

  /** A hash of just the state that results when each process is given another number. */
  public long renamed(int[] state, IntUnaryOperator numbers) {
    Arrays.setAll(colours, p -> mix(1, numbers.applyAsInt(p)));
    refine(state, new long[0]);
    return total;
  }

  public long fingerprint(int[] state, long[] ghosts) {
    System.arraycopy(sorts, 0, colours, 0, sorts.length);
    relatesProcesses = false;
    refine(state, ghosts);
    // With no fact about two processes, a colour says all there is about its process.
    for (int ties = sorts.length; isReduced && relatesProcesses && ties > 0; ) {
      int before = ties;
      ties = ties();
      if (ties >= before) {
        singleOut();
        ties = ties();
      }
      refine(state, ghosts);
    }
    long fingerprint = total;
    for (long colour : colours) {
      fingerprint += mix(2, colour);
    }
    return fingerprint;
  }

  /** How many processes have the colour of an earlier one. */
  private int ties() {
    int ties = 0;
    for (int p = 1; p < colours.length; p++) {
      ties += isTied(p) ? 1 : 0;
    }
    return ties;
  }

  private boolean isTied(int process) {
    for (int earlier = 0; earlier < process; earlier++) {
      if (colours[earlier] == colours[process]) {
        return true;
      }
    }
    return false;
  }

  private void singleOut() {
    int chosen = -1;
    for (int p = 1; p < colours.length; p++) {
      if (isTied(p) && (chosen < 0 || colours[p] < colours[chosen])) {
        chosen = p;
      }
    }
    colours[chosen] = mix(3, colours[chosen]);
  }

  private void refine(int[] state, long[] ghosts) {
    total = 0;
    for (int p = 0; p < colours.length; p++) {
      refined[p] = mix(4, colours[p]);
    }
    for (int cell = 0; cell < state.length; cell++) {
      Column column = layout.column(cell);
      int owner = layout.owner(cell);
      if (column.shape == Column.Shape.VALUE) {
        note(value(process(column.index, owner), column.first, state[cell]));
        continue;
      }
      long[] codes = column.contents.row(state[cell]);
      for (int i = 0; i < codes.length; i += column.stride()) {
        long hash = value(process(column.index, owner), column.first, codes[i]);
        note(
            switch (column.shape) {
              case MAP -> value(hash, column.second, codes[i + 1]);
              case ARRAY -> mix(hash, i);
              case SET, VALUE -> hash;
            });
      }
    }
    for (int place = 0; place < ghosts.length; place++) {
      long hash = mix(-1L - ghostLayout.ghostAt(place), ghosts[place]);
      for (long process : ghostLayout.argumentsAt(place)) {
        hash = process(hash, process);
      }
      note(hash);
    }
    long[] old = colours;
    colours = refined;
    refined = old;
  }

  private long value(long start, Column.Codes codes, long code) {
    if (codes.isDirect) {
      return codes.isProcess[0] ? process(start, code) : mix(start, code);
    }
    long hash = start;
    long[] leaves = codes.leaves(code);
    for (int i = 0; i < leaves.length; i++) {
      hash = codes.isProcess[i] ? process(hash, leaves[i]) : mix(hash, leaves[i]);
    }
    return hash;
  }

  private long process(long hash, long process) {
    if (process < 0) {
      return mix(hash, 0);
    }
    mentioned = mentions < mentioned.length ? mentioned : Arrays.copyOf(mentioned, 2 * mentions);
    mentioned[mentions++] = (int) process;
    return mix(hash, colours[(int) process]);
  }

  private void note(long fact) {
    total += mix(fact, -1);
    for (int i = 0; i < mentions; i++) {
      refined[mentioned[i]] += mix(fact, i);
    }
    relatesProcesses |= mentions > 1;
    mentions = 0;
  }
}
