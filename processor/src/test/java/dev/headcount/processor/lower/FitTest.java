package dev.headcount.processor.lower;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.system.CompiledModel;
import dev.headcount.processor.Compiled;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which models counters take exactly. */
class FitTest {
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
