package dev.headcount.processor.bytecode;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.ReplayMismatch;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.SavedRuns;
import dev.headcount.internal.report.RunExplanation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What a lasso must be to count, and how it is told. {@code -Dgolden=update} rewrites the files.
 */
class LassoReplayTest {
  private static final Path RESOURCES = Path.of("src/test/resources");

  private static Replay play(String model, String property, int clients, String steps) {
    return Replay.play(LassoModels.code(model), LassoModels.run(model, property, clients, steps));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          Lock;  served;    2; request:0 | request:1 enter:1 leave:1; true
          Lock;  released;  2; request:0 | request:1 enter:1 leave:1; false
          Lock;  served;    1; | request:0 enter:0 leave:0;           false
          Lock;  used;      1; |;                                     true
          Lock;  brief;     1; | request:0 enter:0 leave:0;           false
          Lock;  brief;     1; | request:0 enter:0 (stutter) leave:0; true
          Clock; neverLate; 0; | tick tick tick;                      true
          Clock; neverLate; 0; tick tick tick |;                      true
          Clock; neverLate; 0; tick |;                                false
          Clock; settles;   0; | tick tick tick;                      false
          Clock; mayThrow;  0; tick |;                                false
          Clock; mayThrow;  0; tick tick tick |;                      true
          Clock; nested;    0; tick tick | hum:true hum:false;        true
          Guess; ends;      0; |;                                     true
          """)
  void theMethodDecides(
      String model, String property, int clients, String steps, boolean isViolated) {
    assertThat(play(model, property, clients, steps).reachesGoal()).isEqualTo(isViolated);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          Lock;       served; 1; request:0 | enter:0;                   it does not come back: locked was false, and is true
          Lock;       served; 2; request:0 enter:0 | leave:0 request:1 enter:1; it does not come back: phase of client 1 was INSIDE, and is IDLE
          Lock;       served; 1; request:0 |;                           not fair: enter of client 1 is never taken, though it is enabled for ever
          StrongLock; served; 2; request:0 | request:1 enter:1 leave:1; enter of client 1 is never taken, though it is enabled again and again
          Clock;      nested; 0; tick tick |;                           not fair: hum is never taken
          Clock;      nested; 0; tick tick | hum:false;                 not fair: hum is never taken
          Guess;      ends;   0; unlock |;                              not known to be fair: guess is never taken
          Lock;       safe;   1; |;                                     safe is no @Liveness, but the run has a loop
          """)
  void aLoopMustCloseAndBeFair(
      String model, String property, int clients, String steps, String cause) {
    assertThat(assertThrows(ReplayMismatch.class, () -> play(model, property, clients, steps)))
        .hasMessageThat()
        .contains(cause);
  }

  /** Four operators deep, to evaluate each afresh would take 10^14 steps. */
  @Test
  void nestedOperatorsCopeWithALongLoop() {
    assertThat(play("Clock", "nested", 0, "| " + "tick ".repeat(6_000)).reachesGoal()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          lasso-starves;  Lock;  served;   2; request:0 | request:1 enter:1 leave:1
          lasso-stops;    Lock;  used;     3; request:0 enter:0 leave:0 |
          lasso-stutters; Lock;  brief;    1; | request:0 enter:0 (stutter) leave:0
          """)
  void aFailureShowsTheLoopAndWhoStarves(
      String name, String model, String property, int clients, String steps) throws IOException {
    String text = RunExplanation.of(play(model, property, clients, steps)) + "\n";
    Path golden = RESOURCES.resolve("golden/" + name + ".txt");
    if ("update".equals(System.getProperty("golden"))) {
      Files.writeString(golden, text);
    }
    assertThat(text).isEqualTo(Files.readString(golden));
  }

  @Test
  void aLassoOfFormat3OpensForGood() throws IOException {
    Path saved = RESOURCES.resolve("saved-runs/format-3/Lock.json");
    Replay replay = Replay.play(LassoModels.code("Lock"), SavedRuns.read(saved));
    assertThat(replay.reachesGoal()).isTrue();
    assertThat(replay.loop().orElseThrow().starving()).containsExactly(0);
    assertThat(SavedRuns.write(replay.run())).isEqualTo(Files.readString(saved));
  }

  @ParameterizedTest
  @CsvSource({"-1", "6"})
  void aLoopLiesWithinItsRun(int loop) {
    Run run = SavedRuns.read(RESOURCES.resolve("saved-runs/format-3/Lock.json")).withLoop(loop);
    assertThat(assertThrows(ReplayMismatch.class, () -> Replay.play(LassoModels.code("Lock"), run)))
        .hasMessageThat()
        .endsWith("its loop cannot have " + loop + " steps");
  }
}
