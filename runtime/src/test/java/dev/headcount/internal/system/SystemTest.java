package dev.headcount.internal.system;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Arithmetic.ONE;
import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Arithmetic.number;
import static dev.headcount.internal.logic.Arithmetic.plus;
import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.logic.Rewriter;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.solver.Scripts;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.spec.Monitor;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SystemTest {
  private final LockSystem lock = LockSystem.broken();

  private static boolean isSatisfiable(Term... conjuncts) {
    return Solver.isSatisfiable(and(conjuncts), LockSystem.budget());
  }

  @Test
  void anInstanceHasAStepForEachActorAndCountsItsProcesses() {
    Instance instance = Instance.closed(lock.spec, Map.of("clients", 3));
    TransitionSystem system = instance.system();
    assertThat(system.steps()).hasSize(6);
    Rewriter twoInside =
        Rewriter.at(
            Map.of(
                lock.inside.ofProcess(0),
                1L,
                lock.inside.ofProcess(1),
                0L,
                lock.inside.ofProcess(2),
                1L));
    assertThat(twoInside.apply(system.goal(LockSystem.PROPERTY).target())).isSameInstanceAs(TRUE);
    assertThat(isSatisfiable(system.initial(), system.goal(LockSystem.PROPERTY).target()))
        .isFalse();
  }

  @Test
  void theRelationTakesExactlyOneStep() {
    Relation relation = Relation.of(lock.question().problem());
    assertThat(isSatisfiable(relation.guard(), relation.taken().get(0), relation.taken().get(1)))
        .isFalse();
    assertThat(
            isSatisfiable(relation.guard(), lock.holders.is(1), relation.after(lock.holders.is(2))))
        .isTrue();
    assertThat(
            isSatisfiable(relation.guard(), lock.holders.is(1), relation.after(lock.holders.is(1))))
        .isFalse();
  }

  /** Neighbours that write the same value share a test, so each way to be neighbours is tried. */
  @Test
  void theRelationWritesWhatItsStepDoes() {
    Term x = Term.variable("x");
    Term ticks = Term.variable("ticks");
    Monitor clock = new Monitor(ticks, ZERO, plus(ticks, ONE));
    Random random = new Random(0);
    List<Step> steps =
        Stream.generate(
                () ->
                    new Step(
                        0,
                        List.of(),
                        TRUE,
                        random.nextInt(3) == 0 ? Map.of() : Map.of(x, number(random.nextInt(2))),
                        random.nextBoolean()))
            .limit(40)
            .toList();
    Relation relation =
        Relation.of(new Problem(List.of(x, ticks), TRUE, steps, List.of(clock), FALSE, TRUE));
    try (Solver solver = new Solver(LockSystem.budget())) {
      solver.add(and(relation.guard(), x.is(7), ticks.is(0)));
      for (int i = 0; i < steps.size(); i++) {
        Step step = steps.get(i);
        Term expected =
            relation.after(
                and(
                    x.is(step.updates().getOrDefault(x, number(7)).value()),
                    ticks.is(step.isBreach() ? 0 : 1)));
        assertThat(solver.check(relation.taken().get(i), expected)).isTrue();
        assertThat(solver.check(relation.taken().get(i), not(expected))).isFalse();
      }
    }
  }

  @Test
  void aTraceIsAPathOnlyIfItsGuardsHoldAndItEndsBadly() {
    Problem problem = lock.question().problem();
    Trace.Move enter = new Trace.Move(problem.steps().get(0), Map.of());
    Map<Term, Long> two = Map.of(lock.size, 2L, lock.outsiders, 2L);
    assertThat(new Trace(two, List.of(enter, enter)).statesIn(problem).orElseThrow()).hasSize(3);
    assertThat(new Trace(two, List.of(enter)).statesIn(problem)).isEmpty();
    assertThat(
            new Trace(Map.of(lock.size, 1L, lock.outsiders, 1L), List.of(enter, enter))
                .statesIn(problem))
        .isEmpty();
  }

  @Test
  void hornClausesAreSatisfiableJustForTheSafeLock() {
    assertThat(
            Scripts.run(
                HornClauses.of(LockSystem.safe().question().problem()), LockSystem.budget()))
        .containsExactly("sat");
    assertThat(Scripts.run(HornClauses.of(lock.question().problem()), LockSystem.budget()))
        .containsExactly("unsat");
  }

  @Test
  void aStoredModelComesBackWithItsVariablesTiedTogether() {
    String text = ModelCodec.encode(lock.model);
    CompiledModel read = ModelCodec.decode(text);
    assertThat(ModelCodec.encode(read)).isEqualTo(text);
    assertThat(read.exact().variables()).containsAtLeastElementsIn(read.spec().scalars());
    assertThat(read.exact().variables()).containsNoneIn(lock.model.exact().variables());
  }
}
