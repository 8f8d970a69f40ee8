package dev.headcount.internal.invariants;

import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toSet;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Linear;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.system.LocalState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Restates formulas on the counters of local states by queries of the groups. */
final class Counts {
  private final Map<Term, LocalState> states = new HashMap<>();
  private final Map<String, LocalStateTests> tests = new LinkedHashMap<>();
  private final Rewriter rewriter = new Rewriter(this::restated);

  Counts(List<LocalState> all) {
    all.forEach(state -> states.put(state.counter(), state));
    all.stream()
        .collect(groupingBy(LocalState::role, LinkedHashMap::new, toList()))
        .forEach((role, own) -> tests.put(role, new LocalStateTests(own)));
  }

  /**
   * They mean the same where {@link #closure} holds. Clauses that differ only in which local states
   * they find empty become one.
   */
  List<Term> of(List<Term> clauses) {
    Map<Term, Term> byRest = new LinkedHashMap<>();
    List<Term> others = new ArrayList<>();
    for (Term clause : clauses) {
      List<Term> cube = new ArrayList<>(Logic.conjuncts(not(clause)));
      Optional<Term> occupied = cube.stream().filter(this::isOccupation).findFirst();
      occupied.ifPresentOrElse(
          literal -> {
            cube.remove(literal);
            byRest.merge(and(cube), literal, Logic::or);
          },
          () -> others.add(of(clause)));
    }
    return Stream.concat(
            byRest.entrySet().stream()
                .map(each -> not(and(of(each.getKey()), of(each.getValue())))),
            others.stream())
        .toList();
  }

  private Term of(Term formula) {
    return rewriter.apply(formula);
  }

  /** That each process is in a local state that has a counter. */
  List<Term> closure() {
    List<Term> facts = new ArrayList<>();
    tests.forEach(
        (role, own) -> {
          Term process = Term.process("p", false);
          own.unknown(process)
              .forEach(
                  test ->
                      facts.add(not(FirstOrder.exists(FirstOrder.member(role, process), test))));
        });
    return facts;
  }

  private @Nullable Term restated(Term term) {
    if (term.op() == Term.Op.AND) {
      return not(of(not(term)));
    }
    if (term.op() == Term.Op.OR || isOccupation(term)) {
      List<Term> options = term.op() == Term.Op.OR ? term.args() : List.of(term);
      List<Term> restated =
          new ArrayList<>(
              queries(
                  options.stream()
                      .filter(this::isOccupation)
                      .flatMap(option -> Linear.of(option.arg(0)).parts().keySet().stream()),
                  FirstOrder::exists));
      options.stream().filter(option -> !isOccupation(option)).map(this::of).forEach(restated::add);
      return or(restated);
    }
    if (term.op() != Term.Op.SUM && !states.containsKey(term)) {
      return null;
    }
    Linear form = Linear.of(term);
    Linear sum = Linear.of(number(form.constant()));
    Map<Long, List<Term>> byFactor = new TreeMap<>();
    form.parts()
        .forEach(
            (part, factor) -> {
              if (states.containsKey(part)) {
                byFactor.computeIfAbsent(factor, key -> new ArrayList<>()).add(part);
              } else {
                sum.add(factor, of(part));
              }
            });
    byFactor.forEach(
        (factor, counters) ->
            sum.add(factor, Arithmetic.sum(queries(counters.stream(), FirstOrder::count))));
    return sum.build();
  }

  /** Whether a formula says that one of some local states has a process. */
  private boolean isOccupation(Term formula) {
    return formula.op() == Term.Op.AT_LEAST
        && formula.value() == 1
        && Linear.of(formula.arg(0)).parts().entrySet().stream()
            .allMatch(part -> part.getValue() > 0 && states.containsKey(part.getKey()));
  }

  /** For each group that some counters are of, a query with the test for their local states. */
  private List<Term> queries(Stream<Term> counters, BinaryOperator<Term> query) {
    List<Term> queries = new ArrayList<>();
    counters
        .map(counter -> requireNonNull(states.get(counter)))
        .collect(groupingBy(LocalState::role, TreeMap::new, toSet()))
        .forEach(
            (role, own) -> {
              Term process = Term.process("p", false);
              queries.add(
                  query.apply(
                      FirstOrder.member(role, process),
                      requireNonNull(tests.get(role)).of(own, process)));
            });
    return queries;
  }
}
