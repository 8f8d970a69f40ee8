package dev.headcount.internal.prove.views;

import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.certify.ExcludedViews;
import dev.headcount.internal.certify.NamedProcesses;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.solver.Undecided;
import dev.headcount.internal.system.Instance;
import dev.headcount.internal.system.Relation;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Grows a set of excluded views until it is inductive and rules out the bad states. */
final class ViewInduction {
  private static final int MOST_FEATURES_TRIED = 3;

  private record Occurrence(ViewTable table, String row) {}

  /** An excluded view, with the flags that say that it occurs before and after the step. */
  private record Guess(ExcludedViews.View view, Term before, Term after) {}

  private final NamedProcesses named;
  private final List<ViewTable> tables;
  private final Solver solver;
  private final Rewriter before = Rewriter.of(Map.of());
  private final Rewriter after;
  private final Term starting;
  private final Term stepping;
  private final Term bad;
  private final Set<Guess> guesses = new LinkedHashSet<>();
  private final Set<Guess> unchecked = new LinkedHashSet<>();

  ViewInduction(NamedProcesses named, List<ViewTable> tables, Solver solver) {
    this.named = named;
    this.tables = tables;
    this.solver = solver;
    Relation relation = Relation.of(named.problem());
    this.after = Rewriter.of(relation.next());
    this.starting = solver.flagFor(named.problem().initial());
    this.stepping = solver.flagFor(relation.guard());
    this.bad = solver.flagFor(named.problem().bad());
  }

  List<ExcludedViews.View> excludedViews() {
    while (true) {
      if (!unchecked.isEmpty()) {
        check(unchecked.iterator().next());
      } else if (!checkAssumingGuesses(bad)) {
        return guesses.stream().map(Guess::view).toList();
      } else if (!exclude()) {
        throw new Undecided("views of two processes do not rule out a bad state");
      }
    }
  }

  private void check(Guess guess) {
    if (solver.check(starting, guess.before())) {
      admit(before, Guess::before);
    } else if (!checkAssumingGuesses(stepping, guess.after())) {
      unchecked.remove(guess);
    } else if (!exclude()) {
      admit(after, Guess::after);
    }
  }

  private boolean checkAssumingGuesses(Term... more) {
    return solver.check(
        Stream.concat(Stream.of(more), guesses.stream().map(guess -> not(guess.before())))
            .toList());
  }

  /** Excludes an unseen view of the model's state before the step, if it has one. */
  private boolean exclude() {
    List<Occurrence> unseen =
        occurrences(before).stream()
            .filter(occurrence -> !occurrence.table().hasSeen(occurrence.row()))
            .toList();
    if (unseen.isEmpty()) {
      return false;
    }
    ExcludedViews.View view =
        IntStream.rangeClosed(0, MOST_FEATURES_TRIED)
            .boxed()
            .flatMap(
                size ->
                    unseen.stream()
                        .flatMap(
                            occurrence ->
                                occurrence.table().unseenPart(occurrence.row(), size).stream()))
            .findFirst()
            .orElseGet(() -> unseen.get(0).table().trimmed(unseen.get(0).row()));
    Term occurs = named.occurs(view);
    Guess guess = new Guess(view, solver.flagFor(occurs), solver.flagFor(after.apply(occurs)));
    guesses.add(guess);
    unchecked.add(guess);
    return true;
  }

  /**
   * Counts a state of the model as seen. The guesses that it refutes go, and the others may have
   * leant on them.
   */
  private void admit(Rewriter when, Function<Guess, Term> occurs) {
    occurrences(when).forEach(occurrence -> occurrence.table().add(occurrence.row()));
    guesses.removeIf(guess -> solver.holds(occurs.apply(guess)));
    unchecked.retainAll(guesses);
    unchecked.addAll(guesses);
  }

  private List<Occurrence> occurrences(Rewriter when) {
    Rewriter model = Rewriter.at(solver.values(named.problem().variables()));
    List<Occurrence> occurrences = new ArrayList<>();
    for (ViewTable table : tables) {
      for (List<Instance.Slot> tuple : named.instance().tuples(table.roles())) {
        if (tuple.stream().allMatch(slot -> model.valueOf(slot.present()) == 1)) {
          StringBuilder row = new StringBuilder();
          table
              .featuresOf(tuple)
              .forEach(
                  feature -> row.append((char) solver.value(model.apply(when.apply(feature)))));
          occurrences.add(new Occurrence(table, row.toString()));
        }
      }
    }
    return occurrences;
  }
}
