package dev.headcount.processor.differential;

import java.util.List;

/**
 * A random formula on runs, from which both the model's source and the oracle's tableau are made.
 */
sealed interface LiveFormula {
  /**
   * A call of a plain method of the model.
   *
   * @param past the history operator around it, or nothing
   */
  record Atom(String method, List<String> processes, String past) implements LiveFormula {}

  record Stuck() implements LiveFormula {}

  record Not(LiveFormula body) implements LiveFormula {}

  /** The operator is {@code &&}, {@code ||}, {@code ==} or {@code leadsTo}. */
  record Binary(String operator, LiveFormula left, LiveFormula right) implements LiveFormula {}

  record Ahead(boolean isAlways, LiveFormula body) implements LiveFormula {}

  /** The method is {@code all}, {@code any} or {@code none}. */
  record Query(String group, String method, boolean isStream, String variable, LiveFormula body)
      implements LiveFormula {}

  default String java() {
    if (this instanceof Atom atom) {
      String call = atom.method() + "(" + String.join(", ", atom.processes()) + ")";
      return atom.past().isEmpty() ? call : atom.past() + "(() -> " + call + ")";
    }
    if (this instanceof Not not) {
      return "!" + not.body().java();
    }
    if (this instanceof Binary both) {
      return both.operator().equals("leadsTo")
          ? "leadsTo(() -> %s, () -> %s)".formatted(both.left().java(), both.right().java())
          : "(%s %s %s)".formatted(both.left().java(), both.operator(), both.right().java());
    }
    if (this instanceof Ahead ahead) {
      return (ahead.isAlways() ? "always" : "eventually") + "(() -> " + ahead.body().java() + ")";
    }
    if (this instanceof Query query) {
      return "%s.%s(%s -> %s)"
          .formatted(
              query.group(),
              query.isStream() ? "stream()." + query.method() + "Match" : query.method(),
              query.variable(),
              query.body().java());
    }
    return "stuck()";
  }
}
