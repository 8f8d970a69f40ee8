package dev.headcount.internal.prove.inference;

import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Update;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The atoms that hold the code's thresholds against other tests of a group's members. */
final class Quorums {
  private static final int COST_OF_A_PAST_QUORUM = Atom.PLAIN + 14;
  private static final int COST_OF_A_POSSIBLE_QUORUM = Atom.PLAIN + 4;
  private static final int MOST_TESTS = 48;

  /** That a count reaches a bound which depends on the state alone. */
  private record Threshold(Term test, Term count) {
    Term of(Term otherCount) {
      return Rewriter.replace(test, count, otherCount);
    }
  }

  private final Set<Threshold> thresholds = new LinkedHashSet<>();
  private final Term anyCount = Term.natural("count");

  /** The functions that the code counts by, and the sets that it counts. */
  private final Set<Term> counted = new HashSet<>();

  /** What a process must pass to change what is counted. Its first hole is that process. */
  private final Set<Pattern> admissions = new LinkedHashSet<>();

  Quorums(RelationalSpec spec, Kinship kinship, Predicate<Term> isInState) {
    Subterms.all(kinship.code).stream()
        .filter(term -> term.op() == Term.Op.AT_LEAST || term.op() == Term.Op.EQUAL)
        .forEach(comparison -> addThreshold(comparison, isInState));
    for (Action action : spec.transitions()) {
      Action.Flat flat = action.flatten();
      List<Term> values =
          flat.updates().stream()
              .filter(update -> counted.contains(update.function().symbol()))
              .map(Update::value)
              .toList();
      if (!values.isEmpty() && !action.actors().isEmpty()) {
        Term actor = action.actors().get(0).variable();
        Stream.concat(
                Logic.conjuncts(flat.guard()).stream(),
                Subterms.atoms(values).stream().flatMap(atom -> Stream.of(atom, not(atom))))
            .filter(
                test ->
                    Subterms.ofKind(Term.Op.APPLY, List.of(test)).stream()
                        .anyMatch(read -> read.args().equals(List.of(actor))))
            .forEach(
                test ->
                    Pattern.of(test, isInState)
                        .ifPresent(pattern -> admissions.add(pattern.withFirst(actor))));
      }
    }
  }

  /** What else depends on the step, such as the one that it adds to the count, is left out. */
  private void addThreshold(Term comparison, Predicate<Term> isInState) {
    Map<Term, Long> parts = Linear.of(comparison.arg(0)).parts();
    List<Term> counts =
        parts.keySet().stream()
            .filter(part -> part.op() == Term.Op.SUM_OF && part.arg(2) == ONE)
            .toList();
    if (counts.size() != 1) {
      return;
    }
    Term count = counts.get(0);
    Linear form = new Linear();
    parts.forEach(
        (part, factor) -> {
          if (part == count || Subterms.symbols(List.of(part)).stream().allMatch(isInState)) {
            form.add(factor, part == count ? anyCount : part);
          }
        });
    // Up to two processes are better named.
    if (form.parts().size() > 1 || Math.abs(comparison.value()) > 2) {
      Term test = atLeast(form.build(), number(comparison.value()));
      thresholds.add(new Threshold(form.factorOf(anyCount) > 0 ? test : not(test), anyCount));
      boolean isNested = Subterms.all(List.of(count.arg(1))).stream().anyMatch(Term::isBinder);
      Subterms.ofKind(Term.Op.APPLY, isNested ? List.of() : count.args())
          .forEach(read -> counted.add(read.function()));
    }
  }

  boolean exist() {
    return !thresholds.isEmpty();
  }

  /** Whether the code counts what a variable ranges over. Any group can be counted. */
  boolean counts(Binder binder) {
    return binder.isProcess() || counted.contains(binder.domain().function());
  }

  /** That a count reaches each of the thresholds. */
  List<Term> reachedBy(Term count) {
    return thresholds.stream().map(threshold -> threshold.of(count)).toList();
  }

  /**
   * Those that are new in a scope. A clause may say that a quorum has passed some test. Or it may
   * say that one can no longer form, since too few pass the code's test or may yet be admitted to
   * it.
   */
  List<Atom> in(Scope scope, Vocabulary words) {
    List<Atom> atoms = new ArrayList<>();
    for (Binder member : words.innerBinders()) {
      if (!member.isProcess() || thresholds.isEmpty()) {
        continue;
      }
      List<Term> tests =
          words.inside(scope, member).atoms().stream()
              .filter(atom -> atom.leastCost() <= Atom.PLAIN)
              .map(Atom::formula)
              .limit(MOST_TESTS)
              .toList();
      tests.stream()
          .flatMap(
              test ->
                  test.op() == Term.Op.APPLY && test.args().size() > 1
                      ? Stream.of(test)
                      : Stream.of(test, not(test)))
          .filter(scope::isNew)
          .flatMap(test -> reachedBy(FirstOrder.count(member.domain(), test)).stream())
          .forEach(quorum -> atoms.add(new Atom(quorum, Atom.NEVER, COST_OF_A_PAST_QUORUM)));
      List<Term> admitted = admitted(member, scope, words);
      tests.stream()
          .filter(this::isCounted)
          .flatMap(own -> admitted.stream().map(other -> or(own, other)))
          .filter(scope::isNew)
          .flatMap(test -> reachedBy(FirstOrder.count(member.domain(), test)).stream())
          .forEach(quorum -> atoms.add(new Atom(quorum, COST_OF_A_POSSIBLE_QUORUM, Atom.NEVER)));
    }
    return atoms;
  }

  private List<Term> admitted(Binder member, Scope scope, Vocabulary words) {
    List<Operand> operands =
        Stream.concat(member.parts().stream(), scope.operands().stream()).toList();
    return admissions.stream()
        .flatMap(
            pattern ->
                pattern
                    .fillings(operands, words)
                    .filter(
                        filling ->
                            filling.get(0).equals(operands.get(0))
                                && filling.stream().allMatch(each -> each.term().isVariable()))
                    .map(pattern::on))
        .toList();
  }

  private boolean isCounted(Term test) {
    Set<Term> reads = Subterms.ofKind(Term.Op.APPLY, List.of(test));
    return !reads.isEmpty() && reads.stream().allMatch(read -> counted.contains(read.function()));
  }
}
