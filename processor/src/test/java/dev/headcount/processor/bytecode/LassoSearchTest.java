package dev.headcount.processor.bytecode;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.internal.lasso.LassoExamination;
import dev.headcount.internal.lasso.LassoSearch;
import dev.headcount.internal.lasso.StateGraphs;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Dimensions;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Rota;
import dev.headcount.internal.replay.Run;
import dev.headcount.processor.Compiled;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LassoSearchTest {
  private static final long WORK = 40 * Rota.TURN;

  private static LassoSearch search(String model, String property) {
    Bytecode code = LassoModels.code(model);
    return LassoSearch.of(new StateGraphs(code), code.spec().property(property));
  }

  private static Run replayed(String model, Optional<LassoSearch.Found> found) {
    Replay replay = Replay.play(LassoModels.code(model), found.orElseThrow().run());
    assertThat(replay.reachesGoal()).isTrue();
    return replay.run();
  }

  @ParameterizedTest
  @CsvSource({
    "Lock,    served,        2, 4, 3, true",
    "Lock,    used,          1, 0, 0, true",
    "Lock,    brief,         1, 4, 0, true",
    "Clock,   mayThrow,      0, 3, 0, true",
    "Guess,   ends,          0, 0, 0, true",
    "Tickets, someoneGoesOn, 2, 3, 0, true",
    "Token,   rests,         4, 5, 4, false"
  })
  void aLassoHasTheFewestProcessesAndIsShort(
      String model, String property, int processes, int steps, int loop, boolean isSmallest) {
    Optional<LassoSearch.Found> found = search(model, property).search(() -> {});
    Run run = replayed(model, found);
    assertThat(run.processes()).isEqualTo(processes);
    assertThat(run.steps()).isEqualTo(steps);
    assertThat(run.loop()).isEqualTo(loop);
    assertThat(found.orElseThrow().isSmallest()).isEqualTo(isSmallest);
  }

  @ParameterizedTest
  @CsvSource({
    "StrongLock, served, true",
    "Lock, released, true",
    "Token, goesRound, false",
    "Guess, endsOnceOpen, false"
  })
  void withoutALassoItSaysHowFarItGot(String model, String property, boolean isExhaustive) {
    LassoSearch search = search(model, property);
    assertThat(search.search(WORK, () -> {}).isPresent()).isFalse();
    assertThat(search.coverage().searchedBelow()).isAtLeast(5);
    assertThat(search.coverage().exhaustiveBelow())
        .isEqualTo(isExhaustive ? search.coverage().searchedBelow() : 0);
  }

  @Test
  void aStoppedSearchGoesOnWhereItWas() {
    LassoSearch search = search("Token", "rests");
    int stops = 0;
    for (; search.found().isEmpty(); stops++) {
      int[] polls = {0};
      assertThrows(
          CancellationException.class,
          () -> {
            search.search(() -> stopIf(polls[0]++ > 0));
            stopIf(true);
          });
    }
    assertThat(stops).isGreaterThan(5);
    assertThat(search.found()).isEqualTo(search("Token", "rests").search(() -> {}));
  }

  private static void stopIf(boolean condition) {
    if (condition) {
      throw new CancellationException();
    }
  }

  @Test
  void itCanBeToldWhereToLook() {
    LassoSearch from = search("Lock", "served");
    from.startAt(7);
    assertThat(replayed("Lock", from.search(() -> {})).processes()).isEqualTo(7);
    LassoSearch upTo = search("Lock", "served");
    upTo.stopAt(1);
    assertThat(upTo.search(() -> {}).isPresent()).isFalse();
    assertThat(upTo.coverage().exhaustiveBelow()).isEqualTo(2);
    LassoSearch there = search("Token", "rests");
    there.startAt(5);
    there.suggest(new Dimensions(Map.of("nodes", 9), Map.of("n", 9L, "t", 2L)));
    assertThat(replayed("Token", first(there)).loop()).isEqualTo(9);
  }

  private static Optional<LassoSearch.Found> first(LassoSearch search) {
    assertThrows(
        CancellationException.class, () -> search.search(() -> stopIf(search.found().isPresent())));
    return search.found();
  }

  @Test
  void anyFormulaCanBeFalsified() {
    Bytecode code = LassoModels.code("Lock");
    StateGraphs graphs = new StateGraphs(code);
    Temporal free = new Temporal.Now(Logic.not(code.spec().fields().get(0).variable()));
    assertThat(
            LassoSearch.falsifying(graphs, Temporal.always(free))
                .search(WORK, () -> {})
                .isPresent())
        .isTrue();
    assertThat(
            LassoSearch.falsifying(graphs, Temporal.always(Temporal.eventually(free)))
                .search(WORK, () -> {})
                .isPresent())
        .isFalse();
  }

  @Test
  void anExaminationIsTheSameEachTime() {
    Bytecode code = LassoModels.code("StrongLock");
    StateGraphs graphs = new StateGraphs(code);
    LassoExamination.Agreed first =
        (LassoExamination.Agreed)
            LassoExamination.of(graphs, code.spec().property("served"), () -> {});
    assertThat(Math.min(first.lassos(), Math.min(first.states(), first.enablings()))).isAtLeast(10);
    assertThat(LassoSearch.of(graphs, code.spec().property("used")).search(() -> {}).isPresent())
        .isTrue();
    assertThat(LassoExamination.of(graphs, code.spec().property("served"), () -> {}))
        .isEqualTo(first);
  }

  /** The specification is that of the lock, and the bytecode that of a changed one. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          released # locked = false;          # locked = true;             # Refuted
          released # () -> !locked)           # () -> true)                # released returns true
          served   # () -> c.phase == Phase.INSIDE)); # () -> true));      # served returns true
          released # WAITING && !locked       # WAITING && !locked && clients.size() < 3 # enter is not enabled for client
          """)
  void anExaminationNoticesAMisreading(String property, String from, String to, String text) {
    assertThat(LassoModels.LOCK).contains(from);
    Bytecode code =
        Bytecode.of(
            LassoModels.code("Lock").spec(),
            Compiled.of(LassoModels.LOCK.replace(from, to)).loader());
    assertThat(
            LassoExamination.of(new StateGraphs(code), code.spec().property(property), () -> {})
                .toString())
        .contains(text);
  }
}
