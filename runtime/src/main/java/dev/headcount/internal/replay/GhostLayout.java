package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Ghost;
import java.util.ArrayList;
import java.util.List;

/** The places of the ghosts' values in an array: one for each ghost and each tuple of processes. */
public final class GhostLayout {
  /** Where a ghost's values begin, and the range of each of its arguments. */
  private record Block(int offset, List<Integer> firsts, List<Integer> sizes) {}

  private final List<Block> blocks = new ArrayList<>();
  private final List<Integer> ghosts = new ArrayList<>();
  private final List<long[]> arguments = new ArrayList<>();

  GhostLayout(Layout layout) {
    for (Ghost ghost : layout.spec().ghosts()) {
      List<Integer> firsts =
          ghost.sorts().stream().map(sort -> layout.members(sort).min().orElse(0)).toList();
      List<Integer> sizes =
          ghost.sorts().stream().map(sort -> (int) layout.members(sort).count()).toList();
      Block block = new Block(ghosts.size(), firsts, sizes);
      int tuples = sizes.stream().reduce(1, Math::multiplyExact);
      for (int tuple = 0; tuple < tuples; tuple++) {
        long[] processes = new long[sizes.size()];
        int rest = tuple;
        for (int i = processes.length - 1; i >= 0; i--) {
          processes[i] = (long) firsts.get(i) + rest % sizes.get(i);
          rest /= sizes.get(i);
        }
        ghosts.add(blocks.size());
        arguments.add(processes);
      }
      blocks.add(block);
    }
  }

  public int size() {
    return ghosts.size();
  }

  public int ghostAt(int place) {
    return ghosts.get(place);
  }

  public long[] argumentsAt(int place) {
    return arguments.get(place);
  }

  /** It is -1 if some process is not of the ghost's groups. */
  public int placeOf(int ghost, long[] processes) {
    Block block = blocks.get(ghost);
    long tuple = 0;
    for (int i = 0; i < processes.length; i++) {
      long position = processes[i] - block.firsts().get(i);
      if (position < 0 || position >= block.sizes().get(i)) {
        return -1;
      }
      tuple = tuple * block.sizes().get(i) + position;
    }
    return block.offset() + (int) tuple;
  }
}
