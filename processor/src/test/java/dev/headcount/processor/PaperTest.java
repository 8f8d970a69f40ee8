package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.atMost;
import static dev.headcount.internal.logic.Arithmetic.equal;
import static dev.headcount.internal.logic.Arithmetic.minus;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Arithmetic.times;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.iff;
import static dev.headcount.internal.logic.Logic.not;
import static dev.headcount.internal.logic.Logic.or;

import dev.headcount.internal.logic.Arithmetic;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.system.TransitionSystem;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Our ι₀ and τ₀ for One-Third against those that Ghilardi and Pagani print (PxTP 2017, section 4).
 */
class PaperTest {
  private static final Term N = Term.natural("nodes.size()");
  private static final Term Z00 = Term.natural("decidedZeroHoldingZero()");
  private static final Term Z01 = Term.natural("decidedZeroHoldingOne()");
  private static final Term Z10 = Term.natural("decidedOneHoldingZero()");
  private static final Term Z11 = Term.natural("decidedOneHoldingOne()");
  private static final Term U0 = Term.natural("undecidedHoldingZero()");
  private static final Term U1 = Term.natural("undecidedHoldingOne()");
  private static final List<Term> ALL = List.of(Z00, Z01, Z10, Z11, U0, U1);

  private static TransitionSystem ours(String model) {
    return Compiled.examples().model(model).declared().assuming(Set.of());
  }

  /** A formula of ours on the variables above, which have the names of the model's. */
  private static Term inPapersVariables(TransitionSystem system, Term formula) {
    Map<Term, Term> renaming = new HashMap<>();
    for (Term ours : system.variables()) {
      Term papers =
          Stream.concat(Stream.of(N), ALL.stream())
              .filter(variable -> variable.name().equals(ours.name()))
              .findFirst()
              .orElseThrow();
      renaming.put(ours, papers);
      renaming.put(ours.primed(), papers.primed());
    }
    return Rewriter.of(renaming).apply(formula);
  }

  private static Term delta(Term... counters) {
    return Arithmetic.sum(
        Stream.of(counters).map(counter -> minus(counter.primed(), counter)).toList());
  }

  private static Term grows(Term... counters) {
    return atLeast(delta(counters), ZERO);
  }

  private static Term shrinks(Term... counters) {
    return atMost(delta(counters), ZERO);
  }

  private static Term paperStep() {
    Term t = Arithmetic.floorDiv(times(2, N), 3);
    Term zeros = Arithmetic.sum(List.of(Z00, Z10, U0));
    Term ones = Arithmetic.sum(List.of(Z01, Z11, U1));
    Term p0 = Arithmetic.greater(ones, t);
    Term p1 = Arithmetic.greater(zeros, t);
    Term p2 = and(Arithmetic.greater(times(2, ones), plus(t, ONE)), Arithmetic.positive(zeros));
    Term p3 = and(Arithmetic.greater(times(2, zeros), t), Arithmetic.positive(ones));
    Term nobodyDecides =
        and(not(p0), not(p1), delta(Z00, Z01).is(0), delta(Z10, Z11).is(0), delta(U0, U1).is(0));
    return and(
        equal(N, Arithmetic.sum(ALL)),
        delta(ALL.toArray(Term[]::new)).is(0),
        equal(N.primed(), N),
        or(
            and(nobodyDecides, not(p2), p3, grows(Z00), grows(U0), grows(Z10)),
            and(nobodyDecides, p2, not(p3), shrinks(Z00), shrinks(U0), shrinks(Z10)),
            and(nobodyDecides, p2, p3),
            and(
                not(p0),
                p1,
                not(p2),
                not(p3),
                grows(Z00),
                shrinks(Z01),
                shrinks(Z10),
                shrinks(Z11),
                shrinks(U0),
                shrinks(U1)),
            and(
                not(p0),
                p1,
                not(p2),
                p3,
                shrinks(U1),
                shrinks(Z01),
                shrinks(Z11),
                shrinks(Z10, Z11),
                grows(Z00, Z01, Z10, Z11)),
            and(
                p0,
                not(p1),
                not(p2),
                not(p3),
                shrinks(Z00),
                shrinks(Z01),
                shrinks(Z10),
                shrinks(U0),
                shrinks(U1)),
            and(
                p0,
                not(p1),
                p2,
                not(p3),
                shrinks(Z00),
                shrinks(Z10),
                shrinks(U0),
                shrinks(Z00, Z01),
                shrinks(U0, U1))));
  }

  private static boolean differ(Term one, Term other) {
    return Solver.isSatisfiable(not(iff(one, other)), Budget.of(Duration.ofMinutes(2)));
  }

  @Test
  void theInitialFormulaIsThePapers() {
    TransitionSystem system = ours("OneThird");
    assertThat(system.existentials(system.initial())).isEmpty();
    assertThat(
            differ(
                inPapersVariables(system, system.initial()),
                and(
                    Z00.is(0),
                    Z01.is(0),
                    Z10.is(0),
                    Z11.is(0),
                    equal(N, plus(U0, U1)),
                    atLeast(N, number(3)))))
        .isFalse();
  }

  /** The paper simplifies its seven cases under N > 2, which ι₀ gives and no step changes. */
  @ParameterizedTest
  @CsvSource({"OneThird, false", "OneThirdMajority, true"})
  void theStepIsThePapersForTheRightQuorumOnly(String model, boolean differs) {
    TransitionSystem system = ours(model);
    Term step = or(system.steps().stream().map(system::relation).toList());
    assertThat(system.existentials(step)).isEmpty();
    assertThat(
            differ(
                and(atLeast(N, number(3)), inPapersVariables(system, step)),
                and(atLeast(N, number(3)), paperStep())))
        .isEqualTo(differs);
  }
}
