package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.prove.engine.AffineHull;
import dev.headcount.internal.prove.sampling.State;
import dev.headcount.internal.prove.sampling.StateEvaluator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** The linear equations that all samples satisfy, such as that no money is lost on its way. */
final class Conservation {
  private static final int COST = Atom.PLAIN + 10;
  private static final int MOST_TERMS = 40;
  private static final int MOST_STATES = 1_500;

  private Conservation() {}

  /** Those that are new in a scope of at most one process. */
  static List<Atom> in(
      Scope scope, Vocabulary words, StateEvaluator evaluator, List<State> samples) {
    List<Term> terms =
        Stream.concat(
                scope.operands().stream()
                    .filter(each -> each.isNumber() && each.isDefined() == TRUE)
                    .map(Operand::term),
                totals(scope, words))
            .filter(term -> !term.isLiteral())
            .distinct()
            .limit(MOST_TERMS)
            .toList();
    Shape places = new Shape(evaluator, scope.binders(), List.of());
    List<AffineHull> hulls = new ArrayList<>();
    ToLongFunction<Term> value = term -> evaluator.prepare(term).value();
    try {
      for (int i = 0; i < samples.size(); i += 1 + samples.size() / MOST_STATES) {
        places.forEachAssignment(
            samples.get(i),
            () ->
                hulls.add(
                    hulls.isEmpty()
                        ? AffineHull.at(terms, value)
                        : hulls.remove(0).through(value)));
      }
    } catch (ArithmeticException e) {
      // No equation with such factors would be of use.
      return List.of();
    }
    return hulls.stream()
        .flatMap(hull -> hull.equations().stream())
        .filter(scope::isNew)
        .map(equation -> new Atom(equation, Atom.NEVER, COST))
        .toList();
  }

  /**
   * Counts and sums: for no variable, over each group and set; for a process, over what is its own.
   */
  private static Stream<Term> totals(Scope scope, Vocabulary words) {
    Stream.Builder<Term> totals = Stream.builder();
    for (Binder inner : words.innerBinders()) {
      Scope inside = words.inside(scope, inner);
      Stream<Term> tests =
          scope.binders().isEmpty()
              ? Stream.of(TRUE)
              : inner.parts().stream()
                  .filter(part -> !inner.isProcess() && part.isProcess())
                  .map(part -> equal(part.term(), scope.added().get(0).term()));
      List<Term> summands =
          (inner.isProcess() ? inside.added() : inner.parts())
              .stream()
                  .filter(
                      each ->
                          each.isNumber()
                              && each.isDefined() == TRUE
                              && !words.kinship.of(each.term().function()).steps.isEmpty())
                  .map(Operand::term)
                  .toList();
      tests
          .map(test -> and(inner.given(), test))
          .forEach(
              test -> {
                summands.forEach(
                    summand -> totals.add(FirstOrder.sumOf(inner.domain(), test, summand)));
                if (!inner.isProcess()) {
                  totals.add(FirstOrder.count(inner.domain(), test));
                }
              });
      inside.atoms().stream()
          .filter(
              atom ->
                  inner.isProcess()
                      && scope.isNew(atom.formula())
                      && Subterms.all(List.of(atom.formula())).stream()
                          .noneMatch(Conservation::isNumber))
          .forEach(atom -> totals.add(FirstOrder.count(inner.domain(), atom.formula())));
    }
    return totals.build();
  }

  private static boolean isNumber(Term term) {
    return term.sort() == Term.Sort.INTEGER && !term.isEnumerable();
  }
}
