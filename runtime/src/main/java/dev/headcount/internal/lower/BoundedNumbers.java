package dev.headcount.internal.lower;

import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.SmallCases;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.Update;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Finds a small range for each number that processes have, by induction on the steps. */
final class BoundedNumbers {
  private static final int MOST_VALUES = 16;

  /** A range, which has zero in it. */
  record Range(long min, long max) {}

  private final Map<Term, Range> ranges = new HashMap<>();

  private BoundedNumbers() {}

  /**
   * @throws Misfit if some number has none
   */
  static Map<Term, Range> of(RelationalSpec spec) {
    BoundedNumbers search = new BoundedNumbers();
    spec.locations().stream()
        .flatMap(location -> location.functions().stream())
        .filter(
            function ->
                function.symbol().min() == Term.NO_MIN
                    && function.parameters().stream()
                        .anyMatch(parameter -> parameter.sort() == Term.Sort.PROCESS))
        .forEach(function -> search.ranges.put(function.symbol(), new Range(0, 0)));
    for (Map<Term, Range> before = Map.of(); !before.equals(search.ranges); ) {
      before = Map.copyOf(search.ranges);
      Stream.concat(spec.start().stream(), spec.transitions().stream()).forEach(search::widen);
      // A breach may come after a round, which it then reads.
      spec.breaches().forEach(search::widen);
    }
    return search.ranges;
  }

  private void widen(Action action) {
    Action.Flat flat = action.flatten();
    Map<Term, Term> bounded = new HashMap<>();
    ranges.forEach(
        (function, range) ->
            bounded.put(function, Term.variable(function.name(), range.min(), range.max())));
    Rewriter inRange =
        CellTerms.replacing(
            (function, arguments) ->
                bounded.containsKey(function)
                    ? FirstOrder.apply(bounded.get(function), arguments)
                    : null);
    Term guard = inRange.apply(flat.guard());
    Map<Term, Term> fields = new HashMap<>();
    for (Stage round : action.rounds()) {
      for (Stage.Version version : round.versions()) {
        UnaryOperator<Term> read = term -> inRange.apply(flat.versions().apply(term));

        widen(
            version.field(),
            read.apply(version.definition().at(List.of(round.member()))),
            and(guard, read.apply(round.guard())));
        fields.put(version.definition().function().symbol(), version.field());
      }
    }

    for (Update update : action.updates()) {
      boolean isVersion =
          update.value().op() == Term.Op.APPLY
              && update.value().args().equals(update.function().parameters())
              && fields.get(update.value().function()) == update.function().symbol();
      if (!isVersion) {
        widen(
            update.function().symbol(),
            inRange.apply(flat.versions().apply(update.value())),
            guard);
      }
    }
  }

  private void widen(Term function, Term value, Term guard) {
    Range range = ranges.get(function);
    if (range == null) {
      return;
    }
    long min =
        range.min()
            - (SmallCases.mayHold(Arithmetic.greater(number(range.min()), value), guard) ? 1 : 0);
    long max =
        range.max()
            + (SmallCases.mayHold(Arithmetic.greater(value, number(range.max())), guard) ? 1 : 0);
    if (max - min >= MOST_VALUES) {
      throw new Misfit();
    }
    ranges.put(function, new Range(min, max));
  }
}
