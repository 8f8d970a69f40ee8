package dev.headcount.processor.extract;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Code that a model has, but that none of its runs uses. */
class WarningTest {
  private static List<String> warnings(String members) {
    return Compiled.of(Snippets.model(members)).diagnostics().stream()
        .map(warning -> warning.getMessage(Locale.ROOT))
        .filter(text -> text.contains("[Headcount:Unused]"))
        .toList();
  }

  @Test
  void aMethodThatNothingRunsIsNamed() {
    assertThat(
            warnings(
                """
                    void called(Node p) { p.ready = true; }
                    void forgotten(Node p) { assume(p.ready); }
                    @SuppressWarnings("unused") void spare() { total++; }
                boolean onlyAsks() { return total > 0; }
                    @Transition void step(Node p) { called(p); }
                """))
        .containsExactly(
            "[Headcount:Unused] forgotten assumes or writes, but never runs in Sample. Mark it"
                + " @Transition, call it from one, or remove it.");
  }

  @Test
  void aConstantBehindAnUnreachedOneIsUnreachedToo() {
    assertThat(
            warnings(
                    """
                    enum Stage { NEW, OPEN, CLOSING, CLOSED }
                    @Shared Stage stage = Stage.NEW;
                    @Transition void open() { stage = Stage.OPEN; }
                    @Transition void close() { assume(stage == Stage.CLOSING); stage = Stage.CLOSED; }
                    """)
                .stream()
                .map(text -> text.replaceAll(".* holds |, so .*", ""))
                .toList())
        .containsExactly("CLOSING", "CLOSED");
  }

  @Test
  void livenessThatNeverLooksAheadIsNamed() {
    assertThat(
            warnings(
                """
                @Liveness boolean now() { return total == 0; }
                @Liveness boolean later() { return eventually(this::now); }
                """))
        .containsExactly(
            "[Headcount:Unused] now never looks ahead, so it speaks of the first state alone. Use"
                + " eventually, always or leadsTo, or make it a @Safety.");
  }

  @Test
  void aConstantThatOnlyAFutureReadsIsNamed() {
    assertThat(
            warnings(
                    """
                    enum Stage { NEW, DONE }
                    @Shared Stage stage = Stage.NEW;
                    @Liveness boolean ends() { return eventually(() -> stage == Stage.DONE); }
                    """)
                .toString())
        .contains("ever holds DONE");
  }

  @Test
  void aConstantThatAParameterBringsIsReached() {
    assertThat(warnings("@Transition void set(Node p, Phase phase) { p.phase = phase; }"))
        .isEmpty();
  }
}
