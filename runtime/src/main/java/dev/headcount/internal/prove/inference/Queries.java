package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.greater;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The atoms that bind a variable of their own: that nothing passes a test, or that a quorum does.
 */
final class Queries {
  private static final int COST = Atom.PLAIN + 14;
  private static final int MOST_TESTS = 64;
  private static final int MOST_PAIRED_TESTS = 64;

  private Queries() {}

  /** A test of the inner variable. */
  private record Test(Term formula, int cost) {}

  /** Those that are new in a scope, with tests of up to so many literals, which is one or two. */
  static List<Atom> in(Scope scope, Vocabulary words, int literals, Budget budget) {
    List<Atom> atoms = new ArrayList<>();

    for (Binder inner : words.innerBinders()) {
      Scope inside = words.inside(scope, inner);
      for (Test test :
          inner.isProcess()
              ? ofMembers(inside, literals)
              : ofElements(inner, scope, words.kinship, literals + 1)) {
        budget.check();
        Term body = and(inner.given(), test.formula());
        boolean isNew = scope.isNew(body);
        int cost = COST + test.cost();
        Term count = FirstOrder.count(inner.domain(), body);

        if (isNew) {
          atoms.add(new Atom(FirstOrder.exists(inner.domain(), body), Atom.NEVER, cost));
        }
        if (!words.quorums.counts(inner)) {
          continue;
        }
        if (isNew) {
          words.quorums.reachedBy(count).forEach(quorum -> atoms.add(new Atom(quorum, cost, cost)));
        }
        for (Operand tally : isNew ? scope.operands() : scope.added()) {
          if (tally.isNumber() && words.isTally(tally.term().function())) {
            atoms.add(Atom.of(greater(count, tally.term()), cost, cost + 1, List.of(tally)));
            atoms.add(Atom.of(greater(tally.term(), count), cost, cost + 1, List.of(tally)));
          }
        }
      }
    }
    return atoms;
  }

  private static List<Test> ofMembers(Scope inside, int literals) {
    List<Test> single =
        inside.atoms().stream()
            .filter(atom -> !atom.formula().isLiteral())
            .sorted(Comparator.comparingInt(Atom::leastCost))
            .flatMap(
                atom ->
                    Stream.of(true, false)
                        .map(value -> new Test(atom.literal(value), atom.leastCost())))
            .toList();
    List<Test> tests = new ArrayList<>(single.stream().limit(2L * MOST_TESTS).toList());
    if (literals > 1) {
      tests.addAll(conjunctions(single.stream().limit(MOST_PAIRED_TESTS).toList(), 2));
    }
    return tests;
  }

  /** An element is looked up by some of its parts. */
  private static List<Test> ofElements(Binder inner, Scope scope, Kinship kinship, int literals) {
    List<Test> single = new ArrayList<>();
    for (Operand part : inner.parts()) {
      scope.operands().stream()
          .filter(other -> Comparisons.areOfAKind(part, other, kinship))
          .forEach(
              other ->
                  single.add(
                      new Test(
                          and(other.isDefined(), equal(part.term(), other.term())),
                          Atom.PLAIN + other.cost())));
    }
    List<Test> tests = new ArrayList<>(List.of(new Test(TRUE, 0)));
    for (int width = 1; width <= literals; width++) {
      tests.addAll(
          conjunctions(
              single.stream()
                  .sorted(Comparator.comparingInt(Test::cost))
                  .limit(MOST_TESTS / (2L * width))
                  .toList(),
              width));
    }
    return tests;
  }

  private static List<Test> conjunctions(List<Test> tests, int width) {
    if (width == 1) {
      return tests;
    }
    List<Test> all = new ArrayList<>();
    for (int i = 0; i < tests.size(); i++) {
      Test last = tests.get(i);
      for (Test rest : conjunctions(tests.subList(0, i), width - 1)) {
        all.add(new Test(and(rest.formula(), last.formula()), rest.cost() + last.cost()));
      }
    }
    return all;
  }
}
