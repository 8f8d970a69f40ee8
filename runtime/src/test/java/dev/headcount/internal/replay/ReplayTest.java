package dev.headcount.internal.replay;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.internal.fixture.Lock;
import dev.headcount.internal.fixture.LockSystem;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReplayTest {
  private static Run entering(String... clients) {
    return new Run(
        Lock.class.getName(),
        LockSystem.PROPERTY,
        Map.of("clients", 2),
        Map.of(),
        Stream.concat(
                Stream.of(new Run.Move(Run.START, List.of(), List.of(), null)),
                Stream.of(clients)
                    .map(client -> new Run.Move("enter", List.of(client), List.of(), null)))
            .toList());
  }

  @Test
  void aRunReachesItsGoalOnlyIfTheMethodSaysSo() {
    assertThat(Replay.play(LockSystem.broken().code(), entering("0", "1")).reachesGoal()).isTrue();
    assertThat(Replay.play(LockSystem.broken().code(), entering("0")).reachesGoal()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"1, an assume is false", "2, c cannot be 2"})
  void aStepThatCannotBeTakenIsNamed(String client, String why) {
    assertThat(
            assertThrows(
                ReplayMismatch.class,
                () -> Replay.play(LockSystem.safe().code(), entering("0", client))))
        .hasMessageThat()
        .endsWith("at step 2 (enter): " + why);
  }

  @Test
  void aPlayedRunIsSavedWhole(@TempDir Path folder) throws IOException {
    Run played = Replay.play(LockSystem.broken().code(), entering("1", "0")).run();
    assertThat(played.moves().get(1).after().processes().get(1))
        .containsExactly("inside", "true", "visits", "1");
    assertThat(
            SavedRuns.read(Files.writeString(folder.resolve("run.json"), SavedRuns.write(played))))
        .isEqualTo(played);
  }

  @Test
  void theSearchFindsAShortestRun() {
    LockSystem lock = LockSystem.broken();
    SmallestRuns runs = new SmallestRuns(lock.model.relational());
    BreadthFirstSearch search =
        new BreadthFirstSearch(
            new Explorer(
                lock.code(), new Dimensions(Map.of("clients", 3), Map.of()), 0, work -> {}),
            runs);
    search.search(100);
    assertThat(runs.runFor(LockSystem.PROPERTY).orElseThrow().steps()).isEqualTo(2);
    assertThat(search.isComplete()).isFalse();
  }

  @Test
  void theSearchForBugsGoesOnWhereItWasStopped() {
    BugSearch search = new BugSearch(LockSystem.broken().code(), List.of(LockSystem.PROPERTY));
    int[] asked = {0};
    while (search
        .found(LockSystem.PROPERTY)
        .filter(found -> found.run().processes() == 2)
        .isEmpty()) {
      assertThat(search.advance(() -> ++asked[0] % 2 == 0)).isNotEqualTo(BugSearch.Progress.ENDED);
    }
    BugSearch.Found found = search.found(LockSystem.PROPERTY).orElseThrow();
    assertThat(found.run().steps()).isEqualTo(2);
    assertThat(Replay.play(LockSystem.broken().code(), found.run()).reachesGoal()).isTrue();
    // The instances that are searched first have a ceiling on their numbers, and cover nothing.
    for (int turns = 0; turns < 1_000 && search.coverage(LockSystem.PROPERTY).size() < 3; turns++) {
      search.advance(() -> ++asked[0] % 2 == 0);
    }
    // One client can visit for ever, so its states are never all seen.
    assertThat(found.isSmallest()).isFalse();
    assertThat(
            search.coverage(LockSystem.PROPERTY).stream()
                .map(BugSearch.Coverage::isComplete)
                .toList())
        .containsExactly(true, false, false)
        .inOrder();
  }

  @Test
  void aSampleIsTheSameEveryTime() {
    List<List<Run.Move>> samples =
        Stream.generate(
                () ->
                    Sample.of(LockSystem.safe().code(), Optional::empty, () -> {}).visits().stream()
                        .map(Visit::move)
                        .toList())
            .limit(2)
            .toList();
    assertThat(samples.get(0).size()).isGreaterThan(500);
    assertThat(samples.get(1)).isEqualTo(samples.get(0));
  }
}
