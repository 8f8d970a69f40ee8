package dev.headcount.internal.replay;

import static com.google.common.truth.Truth.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RotaTest {
  private record Fixed(long work, double penalty, long bytes) implements Rota.Task {}

  private final Fixed small = new Fixed(2 * Rota.TURN, 1, 10);
  private final Fixed large = new Fixed(0, 4, 100);
  private final Fixed fresh = new Fixed(0, 2, 20);
  private final Rota<Fixed> rota = new Rota<>();

  RotaTest() {
    List.of(small, large, fresh).forEach(rota::add);
  }

  @Test
  void theLeastWorkTimesThePenaltyGoesNext() {
    assertThat(List.of(rota.next(), rota.next(), rota.next()))
        .containsExactly(fresh, small, large)
        .inOrder();
  }

  @Test
  void theLargestAreEvictedUntilTheRestFit() {
    List<Fixed> evicted = new ArrayList<>();
    rota.evictUntil(130, evicted::add);
    assertThat(evicted).isEmpty();
    rota.evictUntil(29, evicted::add);
    assertThat(evicted).containsExactly(large, fresh).inOrder();
    assertThat(rota.tasks()).containsExactly(small);
  }
}
