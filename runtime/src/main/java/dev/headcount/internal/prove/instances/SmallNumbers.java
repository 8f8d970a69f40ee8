package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.and;
import static java.util.Objects.requireNonNull;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads a run from a solver, with numbers that are as near to zero as is quickly possible. */
final class SmallNumbers {
  private static final int CONFLICTS = 300;
  private static final int MOST_CHECKS = 150;
  private static final long[] BOUNDS = {4, 100, 100_000, 100_000_000};

  private final SymbolicPath path;
  private final Solver solver;
  private final String property;
  private final List<Firing> firings;
  private final List<Term> assumed;
  private final List<Term> numbers;
  private Map<Term, Long> values;
  private Run best;
  private int checks;

  private SmallNumbers(
      SymbolicPath path, String property, List<Firing> firings, List<Term> question) {
    this.path = path;
    this.solver = path.encoding().solver;
    this.property = property;
    this.firings = firings;
    this.assumed = new ArrayList<>(question);
    this.numbers =
        Stream.concat(
                path.parameters().stream(),
                firings.stream().flatMap(firing -> firing.inputs().stream()))
            .filter(input -> input.isVariable() && !input.isBoolean())
            .toList();
    this.values = solver.values(numbers);
    this.best = path.run(property, firings);
  }

  /** The solver must have a model of the question, which must allow no steps but the firings. */
  static Run run(SymbolicPath path, String property, List<Firing> firings, List<Term> question) {
    SmallNumbers search = new SmallNumbers(path, property, firings, question);
    firings.forEach(firing -> search.assumed.add(firing.isTaken));
    try {
      search.reduce();
    } catch (Undecided e) {
      // The run so far is as good, only harder to read.
    }
    return search.best;
  }

  private void reduce() {
    for (long bound : BOUNDS) {
      if (impose(numbers, 0, bound) || impose(numbers, -bound, bound)) {
        break;
      }
    }
    for (Term number : numbers) {
      List<Term> one = List.of(number);
      long least = 0;
      // Most numbers can be tiny, so the bound first grows, and then halves the rest.
      while (least < magnitude(number) && checks < MOST_CHECKS) {
        long bound = Math.min(least * 16, least + (magnitude(number) - least) / 2);
        if (!impose(one, -bound, bound)) {
          least = bound + 1;
        }
      }
      long magnitude = magnitude(number);
      if (!impose(one, magnitude, magnitude)) {
        impose(one, -magnitude, -magnitude);
      }
    }
  }

  private long magnitude(Term number) {
    return Math.abs(requireNonNull(values.get(number)));
  }

  /** Keeps some numbers in a range from now on, if that can be done. */
  private boolean impose(List<Term> some, long min, long max) {
    assumed.add(
        solver.flagFor(
            and(
                some.stream()
                    .map(each -> and(atLeast(each, number(min)), atMost(each, number(max))))
                    .toList())));
    if (some.stream().map(values::get).allMatch(value -> min <= value && value <= max)) {
      return true;
    }
    if (checks++ < MOST_CHECKS && solver.checkWithin(CONFLICTS, assumed).orElse(false)) {
      values = solver.values(numbers);
      best = path.run(property, firings);
      return true;
    }
    assumed.remove(assumed.size() - 1);
    return false;
  }
}
