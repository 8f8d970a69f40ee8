package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Explorer;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Solver;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.system.TransitionSystem;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which models counters take exactly. */
class FitTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cells.forEach(p -> p.on = chooseBoolean()); assume(cells.count(p -> p.on) < 2);",
        "cells.forEach(p -> { p.tries = choose(1, 3); p.on = p.tries > 1 && chooseBoolean(); });"
            + " first.on = false;",
        "cells.forEach(p -> p.tries = p == first ? -1 : chooseInt(0, 1)); total = chooseInt(0,"
            + " cells.count(p -> p.tries == 1));"
      })
  void countersStartAsTheSetUpDoes(String setUp) {
    Compiled compiled =
        Compiled.of(
            """
            @Protocol class Sample {
              @Process static class Cell { @Local boolean on; @Local int tries; }
              final Group<Cell> cells = Group.of(Cell::new);
              @Shared int total;
              @Initial void setUp(Cell first) { %s }
              @Transition void step(Cell p) { assume(p.tries < 2 && total == 0); p.tries++; p.on = !p.on; }
              @Safety boolean off() { return cells.none(p -> p.on && p.tries == 2); }
            }
            """
                .formatted(setUp));
    assertThat(compiled.model().fit()).isEqualTo(CompiledModel.Fit.ENCODED);
    assertThat(firstStatesOfCounters(compiled.model())).isEqualTo(firstStatesOfJvm(compiled));
  }

  /** With three processes, up to their order. */
  private static long firstStatesOfJvm(Compiled compiled) {
    Explorer explorer =
        new Explorer(
            Bytecode.of(compiled.model().relational(), compiled.loader()),
            new Dimensions(Map.of("cells", 3), Map.of()),
            4,
            work -> {});
    return explorer.initialStates().stream()
        .map(visit -> explorer.layout().describe(visit.state()))
        .map(
            state ->
                List.of(
                    state.shared(),
                    state.processes().stream().map(Object::toString).sorted().toList()))
        .distinct()
        .count();
  }

  private static long firstStatesOfCounters(CompiledModel model) {
    TransitionSystem system = model.exact().assuming(Set.of());
    try (Solver solver = new Solver(Budget.of(Duration.ofMinutes(1)))) {
      solver.add(and(system.initial(), model.spec().sizes().get(0).is(3)));
      long found = 0;
      for (; solver.check(TRUE); found++) {
        solver.add(
            not(
                and(
                    system.variables().stream()
                        .map(variable -> variable.is(solver.value(variable)))
                        .toList())));
      }
      return found;
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SAME    | @Local boolean on;                      | @Transition void step(Cell p) { p.on = true; }
          ENCODED | @Local boolean on;                      | @Shared Cell owner; @Transition void step(Cell p) { if (owner != null) owner.on = false; owner = p; }
          ENCODED | @Local boolean on;                      | @Shared Set<Cell> waiting = new HashSet<>(); @Transition void step(Cell p) { waiting.add(p); waiting.remove(chooseFrom(waiting)); }
          ENCODED | @Local boolean on;                      | record Ask(Cell from, boolean again) {} @Shared Set<Ask> mail = new HashSet<>(); @Transition void step(Cell p) { mail.add(new Ask(p, p.on)); }
          ENCODED | @Local boolean on; @Local int tries;    | @Transition void step(Cell p) { assume(p.tries < 3 && cells.none(q -> q.tries < p.tries)); p.tries++; }
          COARSE  | @Local boolean on; @Local int tries;    | @Transition void step(Cell p) { assume(cells.none(q -> q.tries < p.tries)); p.tries++; }
          COARSE  | @Local boolean on; @Local Cell partner; | @Transition void step(Cell p, Cell q) { p.partner = q; }
          """)
  void aModelHasItsFit(CompiledModel.Fit fit, String fields, String members) {
    assertThat(
            Compiled.of(
                    "@Protocol class Sample { @Process static class Cell { "
                        + fields
                        + " } final Group<Cell> cells = Group.of(Cell::new); @Safety boolean off()"
                        + " { return cells.none(p -> p.on); } "
                        + members
                        + " }")
                .model()
                .fit())
        .isEqualTo(fit);
  }
}
