package dev.headcount.internal.spec;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.logic.Processes;
import dev.headcount.internal.logic.Term;
import java.util.List;
import org.junit.jupiter.api.Test;

class SliceTest {
  private final LockSystem lock = LockSystem.safe();

  @Test
  void aFieldThatOnlyFeedsItselfIsDropped() {
    Specification sliced = Slice.of(lock.spec);
    assertThat(sliced.role("clients").fields().stream().map(Field::variable).toList())
        .containsExactly(lock.inside);
    assertThat(sliced.transitions().get(0).actors().get(0).after())
        .containsExactly(lock.inside, TRUE);
  }

  @Test
  void aFieldThatAnInitialReadsIsKept() {
    Specification spec = lock.spec;
    Term fresh = Processes.count("clients", 0, 0, Processes.field(lock.visits, 0).is(1)).is(0);
    Specification reading =
        new Specification(
            spec.className(),
            spec.simpleName(),
            spec.roles(),
            spec.fields(),
            spec.start(),
            List.of(new Condition(spec.start().site(), fresh)),
            spec.transitions(),
            spec.breaches(),
            spec.properties(),
            spec.monitors(),
            spec.counters());
    assertThat(Slice.of(reading).role("clients").fields()).hasSize(2);
  }
}
