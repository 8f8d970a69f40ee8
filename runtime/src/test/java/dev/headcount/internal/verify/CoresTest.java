package dev.headcount.internal.verify;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.solver.Budget;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class CoresTest {
  private static final Duration LIMIT = Duration.ofDays(1);
  private static final long HEAP = 1L << 30;

  private final CompletableFuture<String> release = new CompletableFuture<>();

  /** Starts a check that holds the only lane of three cores until it is released. */
  private Cores busy(Duration longestVisit) {
    Cores cores = new Cores(3, HEAP, longestVisit);
    CompletableFuture<Budget> started = new CompletableFuture<>();
    DeepStack.thread(
            "long",
            () ->
                cores.run(
                    LIMIT,
                    budget -> {
                      started.complete(budget);
                      return release.join();
                    },
                    result -> true,
                    () -> {}))
        .start();
    started.join();
    return cores;
  }

  @Test
  void aShortCheckEndsBesideALongOne() {
    assertThat(busy(LIMIT).<String>run(LIMIT, budget -> "guest", result -> true, () -> {}))
        .isEqualTo("guest");
    release.complete("");
  }

  @Test
  void aGuestThatOverstaysStartsAgainAloneWithItsWholeLimit() {
    Budget second =
        busy(Duration.ofMillis(1))
            .run(
                LIMIT,
                budget -> {
                  while (!release.isDone() && !budget.isSpent()) {
                    Thread.onSpinWait();
                  }
                  return budget;
                },
                result -> true,
                () -> release.complete(""));
    assertThat(release.isDone()).isTrue();
    assertThat(second.isSpent()).isFalse();
  }

  @Test
  void aGuestsLackOfAnAnswerDoesNotStand() {
    AtomicInteger tries = new AtomicInteger();
    assertThat(
            busy(LIMIT)
                .<Integer>run(
                    LIMIT,
                    budget -> tries.incrementAndGet(),
                    result -> false,
                    () -> release.complete("")))
        .isEqualTo(2);
  }
}
