package dev.headcount.internal.prove.sampling;

import dev.headcount.internal.relational.Substitution;
import dev.headcount.internal.relational.Update;
import java.util.List;

/** The rows that some nested domains give, ready for an evaluator's current state. */
final class PreparedRows {
  private final PreparedTerm[] domains;
  private final PreparedTerm when;
  private final PreparedTerm[] row;

  /** Its terms are read through the versions of their action. */
  PreparedRows(StateEvaluator evaluator, Update.Rows rows, Substitution versions) {
    this.domains = evaluator.prepare(rows.domains());
    this.when = evaluator.prepare(versions.apply(rows.when()));
    this.row = evaluator.prepare(rows.row().stream().map(versions::apply).toList());
  }

  void addTo(List<long[]> into) {
    addTo(into, 0);
  }

  private void addTo(List<long[]> into, int level) {
    if (level < domains.length) {
      for (long[] values : domains[level].rows()) {
        domains[level].bind(values);
        addTo(into, level + 1);
      }
    } else if (when.holds()) {
      long[] values = new long[row.length];
      for (int i = 0; i < values.length; i++) {
        values[i] = row[i].value();
      }
      into.add(values);
    }
  }
}
