package dev.headcount.internal.prove.inference;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.solver.Budget;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HittingSetTest {
  private static final int ATOMS = 9;
  private static final int MOST_COST = 110;

  /** The atoms are spread over several words. */
  private static int position(int atom) {
    return atom * 17;
  }

  @Test
  void findsWhatTryingEverySetDoes() {
    Random random = new Random(1);
    Set<Boolean> outcomes = new HashSet<>();
    for (int round = 0; round < 300; round++) {
      int[] costs = random.ints(position(ATOMS), Atom.PLAIN, 2 * Atom.PLAIN).toArray();
      List<Integer> differences = random.ints(random.nextInt(30), 1, 1 << ATOMS).boxed().toList();
      OptionalInt least =
          IntStream.range(0, 1 << ATOMS)
              .filter(set -> differences.stream().allMatch(difference -> (difference & set) != 0))
              .map(set -> bits(set).stream().map(atom -> costs[atom]).sum())
              .filter(cost -> cost <= MOST_COST)
              .min();
      Optional<int[]> found =
          new HittingSet(costs, MOST_COST, Budget.of(Duration.ofMinutes(1)))
              .cheapest(
                  differences.stream()
                      .map(set -> Arrays.copyOf(bits(set).toLongArray(), 3))
                      .toList(),
                  MOST_COST);
      assertThat(
              found.stream()
                  .mapToInt(atoms -> Arrays.stream(atoms).map(atom -> costs[atom]).sum())
                  .findAny())
          .isEqualTo(least);
      found.ifPresent(
          atoms ->
              differences.forEach(
                  set -> assertThat(Arrays.stream(atoms).anyMatch(bits(set)::get)).isTrue()));
      outcomes.add(found.isPresent());
    }
    assertThat(outcomes).containsExactly(true, false);
  }

  private static BitSet bits(int set) {
    BitSet bits = new BitSet();
    IntStream.range(0, ATOMS)
        .filter(atom -> (set >> atom & 1) == 1)
        .forEach(atom -> bits.set(position(atom)));
    return bits;
  }
}
