package dev.headcount.internal.prove.inference;

import dev.headcount.internal.certify.BoundVariables;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One of the code's own tests, to be made of other processes and numbers.
 *
 * @param holes its variables that stand for arguments, choices and the like
 */
record Pattern(Term test, List<Term> holes) {
  private static final int COST_OF_A_HOLE = 4;
  private static final int COST_OF_A_BINDER = 16;
  private static final int LARGEST = 80;
  private static final int MOST_HOLES = 3;
  private static final int MOST_FILLINGS = 24;

  /** The queries, and the arithmetic that {@link Comparisons} lacks. */
  static List<Pattern> in(List<Term> code, Predicate<Term> isInState) {
    return Subterms.all(code).stream()
        .filter(
            term ->
                term.op() == Term.Op.EXISTS
                    || ((term.op() == Term.Op.AT_LEAST || term.op() == Term.Op.EQUAL)
                        && !isPlain(term)))
        .flatMap(test -> of(test, isInState).stream())
        .toList();
  }

  /** Nothing if the test is too large, or reads a round's choice. */
  static Optional<Pattern> of(Term test, Predicate<Term> isInState) {
    if (test.size() > LARGEST) {
      return Optional.empty();
    }
    List<Term> holes = Subterms.symbols(List.of(test)).stream().filter(isInState.negate()).toList();
    return Optional.of(new Pattern(test, holes))
        .filter(
            pattern ->
                holes.size() <= MOST_HOLES
                    && Subterms.freeVariables(List.of(test)).containsAll(holes));
  }

  private static boolean isPlain(Term comparison) {
    Map<Term, Long> parts = Linear.of(comparison.arg(0)).parts();
    return parts.keySet().stream().allMatch(part -> part.isVariable() || part.op() == Term.Op.APPLY)
        && (parts.size() == 1
            || (parts.size() == 2
                && Math.abs(comparison.value()) <= 1
                && Set.copyOf(parts.values()).equals(Set.of(1L, -1L))));
  }

  Pattern withFirst(Term hole) {
    return new Pattern(test, Stream.concat(Stream.of(hole), holes.stream()).distinct().toList());
  }

  /** The cheapest atoms that it gives in a scope, and not before. */
  List<Atom> in(Scope scope, Vocabulary words) {
    int binders = (int) Subterms.all(List.of(test)).stream().filter(Term::isBinder).count();
    // Nested binders make every later question harder.
    int own = Atom.PLAIN + COST_OF_A_HOLE * holes.size() + COST_OF_A_BINDER * binders * binders;
    return fillings(scope.operands(), words)
        .filter(scope::adds)
        .map(Keys.Key::new)
        .sorted(Comparator.comparingInt(Keys.Key::cost))
        .limit(MOST_FILLINGS)
        .map(
            key -> {
              int cost = own + key.surcharge();
              // That something exists is better said by a variable of the clause.
              return Atom.of(
                  BoundVariables.canonical(on(key.operands())),
                  test.op() == Term.Op.EXISTS ? Atom.NEVER : cost,
                  cost,
                  key.operands());
            })
        .toList();
  }

  Term on(List<Operand> filling) {
    return FirstOrder.substituting(holes, filling.stream().map(Operand::term).toList()).apply(test);
  }

  Stream<List<Operand>> fillings(List<Operand> operands, Vocabulary words) {
    return Operand.tuples(
            holes.stream()
                .map(hole -> operands.stream().filter(each -> fits(each, hole, words)).toList())
                .toList())
        .filter(filling -> Set.copyOf(filling).size() == filling.size());
  }

  private boolean fits(Operand operand, Term hole, Vocabulary words) {
    if (operand.term().sort() != hole.sort()
        || hole.isBoolean()
        || operand.term().min() < hole.min()
        || operand.term().max() > hole.max()) {
      return false;
    }
    if (!operand.isProcess()) {
      return words.kinship.of(hole) == words.kinship.of(operand.term().function());
    }
    return Subterms.ofKind(Term.Op.APPLY, List.of(test)).stream()
        .filter(read -> read.arg(0) == hole)
        .flatMap(read -> words.ownerOf(read.function()).stream())
        .allMatch(owner -> operand.sorts().equals(List.of(owner)));
  }
}
