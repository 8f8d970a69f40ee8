package dev.headcount.internal.prove.sampling;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Seeded random values. Numbers are small, or near those that matter, so that they often meet. */
final class Dice {
  private static final int SMALL = 5;

  final SplittableRandom random = new SplittableRandom(0);
  private final long[] constants;

  Dice(RelationalSpec spec) {
    List<Term> guards =
        Stream.of(spec.start(), spec.transitions())
            .flatMap(List::stream)
            .map(Action::guard)
            .toList();
    constants =
        LongStream.concat(
                LongStream.of(0),
                Subterms.ofKind(Term.Op.AT_LEAST, guards).stream()
                    .mapToLong(atom -> Math.abs(atom.value())))
            .distinct()
            .toArray();
  }

  long @Nullable [] among(long[][] rows) {
    return rows.length == 0 ? null : rows[random.nextInt(rows.length)];
  }

  /** A value in a variable's range. */
  long valueOf(Term variable, State state) {
    if (variable.sort() == Term.Sort.PROCESS) {
      int processes = state.world.processes();
      return processes == 0 ? -1 : random.nextLong(variable.min(), processes);
    }
    if (variable.isEnumerable()) {
      return random.nextLong(variable.min(), variable.max() + 1);
    }
    long value =
        switch (random.nextInt(state.depth == 0 ? 5 : 8)) {
          case 0 -> near(constants[random.nextInt(constants.length)]);
          case 1, 2, 3, 4 -> Math.max(0, variable.min()) + random.nextInt(SMALL);
          default -> near(state.cells[random.nextInt(state.cells.length)]);
        };
    return Math.min(Math.max(value, variable.min()), variable.max());
  }

  private long near(long value) {
    return value + random.nextInt(4) - 1;
  }
}
