package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.temporal.FairRuns;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Measures of the work that is left: the messages that a process has yet to act on, the processes
 * that it waits for, and how far it is behind the others.
 */
final class Backlog {
  private Backlog() {}

  /** Those that some transitions and some atoms suggest, the easiest to check first. */
  static List<OpenTerm> of(FairRuns runs, List<Code> transitions, Collection<OpenTerm> atoms) {
    List<OpenTerm> measures = new ArrayList<>();
    for (Code code : transitions) {
      code.choices().stream()
          .flatMap(choice -> ofElements(choice, code))
          .filter(count -> runs.isOnState(count.summed()))
          .forEach(measures::add);
    }
    for (OpenTerm atom : atoms) {
      ofQueries(atom.term()).forEach(count -> measures.add(atom.with(count)));
      if (comparesTwoMembers(atom)) {
        atom.members()
            .forEach(
                (other, sort) ->
                    ofExtremes(atom.term(), other, sort)
                        .forEach(gap -> measures.add(atom.without(other, gap))));
      }
    }
    return measures;
  }

  /**
   * For each test of an element that is taken from a set, how many elements pass it, and how many
   * fail it.
   */
  private static Stream<OpenTerm> ofElements(Selection choice, Code code) {
    return choice.candidates().stream()
        .filter(rows -> rows.domains().size() == 1)
        .flatMap(
            rows -> {
              Rewriter ofAny = FirstOrder.substituting(choice.leaves(), rows.row());
              return code.atoms().stream()
                  .filter(test -> ofAny.apply(test) != test)
                  .flatMap(test -> Stream.of(test, not(test)))
                  .map(
                      test ->
                          OpenTerm.of(
                              FirstOrder.count(rows.domains().get(0), ofAny.apply(test)),
                              code.actors()));
            });
  }

  /** How many pass the test of each query that a formula is made of. */
  private static Stream<Term> ofQueries(Term formula) {
    Term atom = Logic.atomOf(formula);
    if (atom.op() == Term.Op.AND || atom.op() == Term.Op.OR) {
      return atom.args().stream().flatMap(Backlog::ofQueries);
    }
    return atom.op() == Term.Op.EXISTS
        ? Stream.of(FirstOrder.count(atom.arg(0), atom.arg(1)))
        : Stream.empty();
  }

  private static boolean comparesTwoMembers(OpenTerm atom) {
    Set<Term> members = atom.members().keySet();
    return members.size() == 2
        && Measures.isComparison(atom.term())
        && Linear.of(atom.term().arg(0)).parts().keySet().stream()
            .noneMatch(
                part -> members.stream().allMatch(member -> Subterms.contains(part, member)));
  }

  /** How far a comparison is from either side, for the member of a group that is farthest. */
  private static Stream<Term> ofExtremes(Term atom, Term member, String sort) {
    Term own = Linear.sumOfParts(atom.arg(0), part -> Subterms.contains(part, member));
    Term any = Term.process("q", false);
    Term its = FirstOrder.substituting(Map.of(member, any)).apply(own);
    Term rest = minus(atom.arg(0), own);
    return Stream.of(1, -1)
        .map(
            sign ->
                minus(
                    times(sign, rest),
                    FirstOrder.leastOf(FirstOrder.member(sort, any), TRUE, times(-sign, its))))
        .flatMap(gap -> Measures.ofNumber(gap).stream());
  }
}
